/**
 * The program of `worker.ts`. The build puts the bundled text of that file here, so that it needs no
 * file beside an application's bundle, and no bundler rewrites it. This form runs from the source.
 */
export const WORKER_TEXT: string = `import(${JSON.stringify(`${import.meta.url}/../worker.ts`)})`;
