import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/run.ts';
import { readBlocks, RECIPES } from '../../support/samples.ts';

function blocksUnder(heading: string) {
  const lines = readFileSync(join(ROOT, RECIPES), 'utf8').split('\n');
  const headingOf = (line: number) => lines.slice(0, line).findLast((l) => l.startsWith('## '));
  return readBlocks().filter(
    ({ page, line }) => page === RECIPES && headingOf(line) === `## ${heading}`,
  );
}

/** The code of a recipe's file, which its first line names. */
export function recipeFile(heading: string, name: string) {
  const block = blocksUnder(heading).find(({ code }) => code.startsWith(`// ${name}\n`));
  if (!block) throw new Error(`${RECIPES} has no ${name} under "${heading}"`);
  return block.code;
}

/** A recipe's shell commands, each as its words. */
export function recipeCommands(heading: string) {
  const block = blocksUnder(heading).find(({ language }) => language === 'sh');
  if (!block) throw new Error(`${RECIPES} has no command under "${heading}"`);
  return block.code.split('\n\n').map((command) =>
    execFileSync('sh', ['-c', `printf '%s\\n' ${command}`], { encoding: 'utf8' })
      .trim()
      .split('\n'),
  );
}

/** The variables and the arguments of a recipe's `node` command. */
export function recipeStart(heading: string) {
  const [words] = recipeCommands(heading);
  const node = words.indexOf('node');
  const variables = Object.fromEntries(words.slice(0, node).map((word) => word.split('=')));
  return { variables, args: words.slice(node + 1) };
}
