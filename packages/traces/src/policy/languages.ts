import { cached } from './names.ts';

/** A language with any script and region. Shops also put the region first, as in `ch-fr`. */
const TAG = /^([a-z]{2}|fil)(?:[-_](?:han[st]|latn|cyrl))?(?:[-_](?:([a-z]{2})|\d{3}))?$/i;
/** These codes are also words that begin paths. */
const WORDS = new Set('am as be hr id in io is ms my or os so to'.split(' '));

/**
 * Takes the language out of paths, so that a page has one name in all languages. It stands first, or
 * after a country or a section. Paths are left alone until `least` languages have been seen.
 */
export function languageRemover(least: number): (texts: string[]) => string[] {
  const isLanguage = cached((code) => Intl.NumberFormat.supportedLocalesOf(code).length > 0);
  const seen = new Set<string>();
  const languageOf = (text = ''): string | undefined => {
    const codes = TAG.exec(text.toLowerCase())?.slice(1);
    const code = codes?.find((one) => one && isLanguage(one, ''));
    if (code && !WORDS.has(code)) seen.add(code);
    return seen.size >= least ? code : undefined;
  };
  return (texts) => {
    const [first = '', second] = texts;
    const inner = languageOf(second);
    if (inner && !WORDS.has(inner)) {
      if (/^[a-z]{2}$/i.test(first)) return texts.slice(2);
      // At a path's end it is a value, as in `/countries/de`.
      if (texts.length > 2) return [first, ...texts.slice(2)];
    }
    return languageOf(first) ? texts.slice(1) : texts;
  };
}
