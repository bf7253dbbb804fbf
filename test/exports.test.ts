import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { ROOT } from './support/run.ts';
import { STRICT } from './support/type-check.ts';

const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) =>
  typeof target === 'object' && 'import' in target
    ? [{ name: join(manifest.name, subpath), ...target }]
    : [],
);
const program = ts.createProgram(
  entries.map((entry) => join(ROOT, entry.import.types)),
  STRICT,
);
const checker = program.getTypeChecker();

function exportsOf({ import: { types } }: (typeof entries)[number]) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, types))!)!;
  return checker
    .getExportsOfModule(module)
    .map((symbol) => ({ name: symbol.name, target: checker.getAliasedSymbol(symbol) }));
}

// Whatever is in the list is kept for ever. To add to it: `npm test -- test/exports -u`.
it('exports exactly what exports.txt lists, the same from ESM and CJS', async () => {
  const lines = Object.keys(manifest.exports).map((subpath) => join(manifest.name, subpath));
  for (const entry of entries) {
    const values = Object.keys(await import(join(ROOT, entry.import.default))).sort();
    const required = createRequire(import.meta.url)(join(ROOT, entry.require.default));
    expect(Object.keys(required).sort()).toEqual(values);
    const declared = exportsOf(entry).map(({ name }) => name);
    expect(declared).toEqual(expect.arrayContaining(values));
    for (const name of declared)
      lines.push(`${entry.name} ${values.includes(name) ? 'value' : 'type'} ${name}`);
  }
  await expect(lines.sort().join('\n') + '\n').toMatchFileSnapshot('exports.txt');
});

it('has a doc comment on every option', () => {
  const options = entries
    .flatMap(exportsOf)
    .filter(({ name }) => name.endsWith('Options'))
    .flatMap(({ name, target }) =>
      checker
        .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(target))
        .filter(({ declarations }) =>
          declarations?.every((node) => !node.getSourceFile().fileName.includes('node_modules')),
        )
        .map((option) => ({
          name: `${name}.${option.name}`,
          documented: option.getDocumentationComment(checker).length > 0,
        })),
    );
  expect(options.length).toBeGreaterThan(30);
  expect(options.filter(({ documented }) => !documented)).toEqual([]);
});
