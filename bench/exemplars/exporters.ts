import { ExportResultCode, type ExportResult } from '@opentelemetry/core';

export interface Exporter<T> {
  export(batch: T, done: (result: ExportResult) => void): void;
  forceFlush(): Promise<void>;
  shutdown(): Promise<void>;
}

/** Acknowledges each batch, after showing it to `look`. */
export function accepting<T>(look?: (batch: T) => void): Exporter<T> {
  return {
    export(batch, done) {
      look?.(batch);
      done({ code: ExportResultCode.SUCCESS });
    },
    forceFlush: () => Promise.resolve(),
    shutdown: () => Promise.resolve(),
  };
}

export function hanging<T>(): Exporter<T> {
  return { ...accepting(), export: () => {} };
}
