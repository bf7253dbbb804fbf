/** Mid-tones on a clear background: each has a contrast of 3.5 or more on white and near-black. */
export const COLOURS = {
  ink: '#727b86',
  blue: '#2f81f7',
  orange: '#d1620f',
  purple: '#a862ea',
} as const;

type Attributes = Readonly<Record<string, string | number>>;

export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${written.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
}

export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, words);
}

export function svg(width: number, height: number, title: string, parts: string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
    role: 'img',
    fill: COLOURS.ink,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 13,
  };
  const content = ['', element('title', {}, title), ...parts, ''].join('\n');
  return `${element('svg', attributes, content)}\n`;
}
