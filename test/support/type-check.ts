import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './run.ts';

export const STRICT: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2024.d.ts'],
  types: ['node'],
  typeRoots: [join(ROOT, 'node_modules/@types')],
};

/** Plain JavaScript has no annotations to give its parameters a type. */
export const SAMPLES: ts.CompilerOptions = { ...STRICT, checkJs: true, noImplicitAny: false };

/** The errors in these sources, as if they lay in `cwd`, and in our declarations that they reach. */
export function typeErrors(cwd: string, sources: Record<string, string>, options = STRICT) {
  const files = new Map(Object.entries(sources).map(([name, code]) => [join(cwd, name), code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);
  const ours = program
    .getSourceFiles()
    .filter(({ fileName }) => !/node_modules\/(?!otel-reservoir\/dist)/.test(fileName));
  return ts
    .sortAndDeduplicateDiagnostics(ours.flatMap((file) => ts.getPreEmitDiagnostics(program, file)))
    .map((error) => ts.formatDiagnostic(error, host));
}
