import { diag, DiagLogLevel } from '@opentelemetry/api';
import { onTestFinished } from 'vitest';

/** Collects warnings and plain-text errors until the test ends. */
export function captureDiag() {
  const messages: string[] = [];
  const ignore = () => {};
  const warn = (message: string) => void messages.push(message);
  // The default global error handler repeats the cause of a warning as JSON.
  const error = (message: string) => void (message.startsWith('{') || messages.push(message));
  diag.setLogger({ warn, error, info: ignore, debug: ignore, verbose: ignore }, DiagLogLevel.WARN);
  onTestFinished(() => diag.disable());
  return messages;
}
