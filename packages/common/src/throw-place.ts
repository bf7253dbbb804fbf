/** A frame of a stack, with its file, line and column. */
const FRAME = /^ +at (.+):(\d+:\d+)\)?$/gm;
const MAX_STACK_LENGTH = 4096;

/**
 * Where an error was thrown: `cart.js:41:9`, or '' if only Node's own code is on its stack. If a
 * library threw it, the application's nearest line follows. Folders are left out, because they
 * differ between hosts and releases.
 */
export function placeOfThrow(stack: unknown, message: unknown): string {
  if (typeof stack !== 'string') return '';
  // A stack begins with the message, and that may quote another stack.
  const frames =
    typeof message === 'string' && message.includes('\n') ? stack.replace(message, '') : stack;
  let inLibrary = '';
  for (const [, file = '', line] of frames.slice(0, MAX_STACK_LENGTH).matchAll(FRAME)) {
    if (/(^|[( ])node:/.test(file)) continue;
    const place = `${file.split(/[/\\(]/).at(-1)}:${line}`;
    if (!file.includes('node_modules')) return inLibrary ? `${inLibrary} ${place}` : place;
    inLibrary ||= place;
  }
  return inLibrary;
}
