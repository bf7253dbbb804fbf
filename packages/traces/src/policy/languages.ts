import { cached } from './names.ts';

/** A language with any script and region. */
const TAG = /^([a-z]{2}|fil)([-_](han[st]|latn|cyrl))?([-_]([a-z]{2}|\d{3}))?$/i;
/** These codes are also words that begin paths. */
const WORDS = new Set('am as be hr id in io is ms my or os so to'.split(' '));

/** Takes the language off the start of paths, so that a page has one name in all languages. */
export function languageRemover(): (texts: string[]) => string[] {
  const isLanguage = cached((code) => Intl.NumberFormat.supportedLocalesOf(code).length > 0);
  let isMultilingual = false;
  return (texts) => {
    const code = TAG.exec(texts[0] ?? '')?.[1]?.toLowerCase();
    if (!code || !isLanguage(code, '')) return texts;
    isMultilingual ||= !WORDS.has(code);
    return isMultilingual ? texts.slice(1) : texts;
  };
}
