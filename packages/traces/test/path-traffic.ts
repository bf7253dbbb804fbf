import { seededRandom } from 'otel-reservoir/algorithms';

/** Seeded makers of the values that paths hold. */
export function values(seed: number) {
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const pick = <T>(from: ArrayLike<T>) => from[below(from.length)];
  const join = (length: number, make: () => string, by = '') =>
    Array.from({ length }, make).join(by);
  const word = () => join(3, () => pick('bdfgklmnprst') + pick('aeiou'));
  const hex = (length: number) => join(length, () => pick('0123456789abcdef'));
  const token = (length: number) =>
    join(length, () => pick('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789'));
  const pool = (length: number, make = word) => Array.from({ length }, make);
  /** Picks the kth about 1/k times as often as the first. */
  const zipf = (from: string[]) => from[Math.floor((from.length + 1) ** random()) - 1];
  const slug = (words = 2 + below(2)) => join(words, word, '-');
  const user = () => pick([word, word, slug, () => `${word()}${below(99)}`])();
  return { below, pick, word, hex, token, pool, zipf, slug, user };
}

type Values = ReturnType<typeof values>;

export const PROCEDURES = ['user', 'post', 'team', 'cart', 'order', 'file'].flatMap((router) =>
  ['list', 'byId', 'create', 'update', 'remove'].map((name) => `${router}.${name}`),
);

/** A flood's maker of paths, and the rare path among them with its name once all is learned. */
interface Traffic {
  flood: (i: number) => string;
  rare: string | (() => string);
  name?: string;
}

export const TRAFFIC: Record<string, (v: Values) => Traffic> = {
  numbers: (v) => ({ flood: () => `/items/${v.below(1e5)}`, rare: '/items/purge' }),
  'short random IDs': (v) => ({ flood: () => `/s/${v.token(7)}`, rare: '/s/totals' }),
  'owners and repositories': (v) => ({
    flood: () => `/repos/${v.user()}/${v.user()}/issues/${v.below(900)}`,
    rare: () => `/repos/${v.word()}/${v.word()}/settings`,
    name: '/repos/:id/:id/settings',
  }),
  'popular owners': (v) => {
    const owners = v.pool(1000);
    return {
      flood: () => `/repos/${v.zipf(owners)}/${v.zipf(owners)}/issues/${v.below(900)}`,
      rare: '/admin/export',
    };
  },
  'twenty owners of twenty repositories': (v) => {
    const [owners, repos] = [v.pool(20), v.pool(20)];
    return {
      flood: () => `/repos/${v.pick(owners)}/${v.pick(repos)}/issues/${v.below(900)}`,
      rare: '/admin/export',
    };
  },
  '200 users who come back': (v) => {
    const users = v.pool(200, () => `${v.word()}.${v.word()}`);
    return { flood: () => `/users/${v.pick(users)}`, rare: '/users/invite' };
  },
  'user names beside a reserved word': (v) => ({
    flood: () => `/u/${v.user()}`,
    rare: '/u/export',
  }),
  'slugs at the top': (v) => ({ flood: () => `/${v.word()}`, rare: '/billing/refund' }),
  'slugs beside a word': (v) => ({ flood: () => `/blog/${v.slug()}`, rare: '/blog/archive' }),
  'slugs in eight categories': (v) => {
    const categories = v.pool(8);
    return { flood: () => `/shop/${v.pick(categories)}/${v.slug()}`, rare: '/checkout' };
  },
  'a tree of 625 pages': (v) => {
    const topics = v.pool(5);
    return { flood: () => `/docs/${v.pool(4, () => v.pick(topics)).join('/')}`, rare: '/login' };
  },
  'static files': (v) => ({
    flood: () => `/assets/${v.word()}/${v.word()}.${v.pick(['js', 'css', 'png', 'woff2'])}`,
    rare: '/checkout',
  }),
  locales: (v) => {
    const [locales, pages] = ['en de fr es it pt-BR ja ko zh-Hans nl pl sv'.split(' '), v.pool(10)];
    return {
      flood: () => `/${v.pick(locales)}/${v.pick(pages)}`,
      rare: () => `/${v.pick(locales)}/checkout`,
      name: '/checkout',
    };
  },
  'procedures in turn': () => ({
    flood: (i) => `/rpc/${PROCEDURES[i % 30]}`,
    rare: '/rpc/a.purge',
  }),
  'batches of procedures': (v) => ({
    flood: () => `/rpc/${v.pool(3, () => v.pick(PROCEDURES)).join()}`,
    rare: () => `/rpc/${v.pick(PROCEDURES)},a.purge`,
    name: '/rpc/a.purge',
  }),
  'thirty plain words': (v) => {
    const words = v.pool(30);
    return { flood: () => `/rpc/${v.pick(words)}`, rare: '/rpc/purge' };
  },
  'forty routes': (v) => {
    const routes = v.pool(40);
    return { flood: () => `/api/${v.zipf(routes)}/${v.below(99)}`, rare: '/api/purge' };
  },
};
