const MILLIS_PER_UNIT = { s: 1000, ms: 1, us: 1e-3, ns: 1e-6 } as const;
export type Unit = keyof typeof MILLIS_PER_UNIT;
export const UNITS = Object.keys(MILLIS_PER_UNIT) as readonly Unit[];

const DATE_TIME =
  /^(\d{4})[-/](\d\d)[-/](\d\d)[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;
const NUMBER = /^\d+(\.\d+)?$/;
/** A Unix time between these, 2001 and 2096, can be in one unit only. */
const [EARLIEST_MILLIS, LATEST_MILLIS] = [1e12, 4e12];

/** Whether a cell starts with a digit and holds a time of day, whatever the order of its date. */
export function looksLikeDate(cell: string): boolean {
  return /^\d.*\d:\d\d(?!\d)/.test(cell);
}

export function looksLikeNumber(cell: string): boolean {
  return /^[+-]?\d[\d.,]*(e[+-]?\d+)?$/i.test(cell);
}

/** Reads a year-first date and time (UTC unless it says otherwise) or a number, as milliseconds. */
export function parseTimestamp(cell: string, unit?: Unit): number {
  if (NUMBER.test(cell)) {
    if (unit) return Number(cell) * MILLIS_PER_UNIT[unit];
    const millis = UNITS.map((each) => Number(cell) * MILLIS_PER_UNIT[each]).find(
      (value) => value >= EARLIEST_MILLIS && value < LATEST_MILLIS,
    );
    if (millis !== undefined) return millis;
    throw new Error(`"${cell}" is no Unix time. If it is an offset, add --unit ${UNITS.join('|')}`);
  }
  const [, year, month, day, hour = '', minute, second = '00', fraction = '0', zone = 'Z'] =
    DATE_TIME.exec(cell) ?? [];
  const offset = /\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.slice(-2)}` : 'Z';
  const iso = `${year}-${month}-${day}T${hour.padStart(2, '0')}:${minute}:${second}.${fraction}`;
  const millis = year === undefined ? NaN : Date.parse(iso + offset);
  if (!Number.isNaN(millis)) return millis;
  throw new Error(`cannot read "${cell}" as a time. Write 2026-01-31 18:15:46.68 or a Unix time`);
}
