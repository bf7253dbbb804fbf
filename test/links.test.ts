import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/run.ts';
import { PAGES, readProse } from './support/samples.ts';

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page: string) {
  return [...readProse(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinks(page: string, text = readProse(page)) {
  const links = [...text.matchAll(/\]\((?!https?:)([^)]*)\)/g)].map(([, link]) => link);
  return links.filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !anchorsOf(target).includes(anchor);
  });
}

it.each(PAGES)('every relative link in %s resolves', (page) => {
  expect(brokenLinks(page)).toEqual([]);
});

it('would catch a missing file or heading', () => {
  const text = '[a](gone.md), [b](#gone), [c](../README.md#gone), [d](../README.md#quick-start)';
  expect(brokenLinks('docs/setup.md', text)).toEqual(['gone.md', '#gone', '../README.md#gone']);
});
