import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run.ts';

const FENCE = /^( *)```(\w+)(.*)\n([^]*?)^\1```/gm;
const EXTENSIONS = { js: 'mjs', javascript: 'mjs', ts: 'mts', typescript: 'mts' };

/** Its samples need frameworks that the checkout lacks. `test/stacks` runs them. */
export const RECIPES = 'docs/recipes.md';

export const PAGES = globSync(['README.md', 'CONTRIBUTING.md', 'docs/**/*.md'], { cwd: ROOT });

/** A page without its fenced blocks. */
export function readProse(page: string) {
  return readFileSync(join(ROOT, page), 'utf8').replace(FENCE, '');
}

/** The fenced blocks of the README and the manual. */
export function readBlocks() {
  return PAGES.flatMap((page) => {
    const text = readFileSync(join(ROOT, page), 'utf8');
    return [...text.matchAll(FENCE)].map(({ 2: language, 3: info, 4: code, index }) => ({
      page,
      line: text.slice(0, index).split('\n').length,
      language,
      info: info.trim(),
      code,
    }));
  });
}

/** Code samples by file name. One whose fence says `sdk3` is for SDK 3.x, the rest for 2.x. */
export function readSamples(sdk: 2 | 3): Record<string, string> {
  return Object.fromEntries(
    readBlocks()
      .filter(({ page }) => page !== RECIPES)
      .filter(({ language, info }) => language in EXTENSIONS && (info === 'sdk3') === (sdk === 3))
      .map(({ page, line, language, code }) => {
        const extension = /\brequire\(/.test(code) ? 'cjs' : EXTENSIONS[language];
        return [`${page.replace(/\W/g, '-')}-line-${line}.${extension}`, code];
      }),
  );
}
