import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ExemplarDataPoint } from '../model/exemplar.ts';
import { mapPoints } from '../model/points.ts';
import { exemplarText, seconds } from './exemplar-text.ts';
import type { Slots } from './latest-exemplars.ts';
import type { TextSerializer } from './options.ts';

/** This label tells which point a line was written for. It is random, so no attribute can be it. */
const MARK = `point${Math.random().toString(36).slice(2)}`;
const MARKED = new RegExp(`\\{${MARK}="(\\d+)"\\}|${MARK}="(\\d+)",|,${MARK}="(\\d+)"`);
const METADATA = /^# (HELP|TYPE|UNIT) (\S+) (.*)$/s;
/** A label's value may hold anything, but no brace follows the one that closes the labels. */
const SAMPLE = /^([^{ ]+)(\{.*\})? (\S+)(?: (\S+))?$/s;

interface Family {
  readonly metadata: Partial<Record<string, string>>;
  readonly samples: { readonly text: string; readonly exemplar: string }[];
}

/**
 * Writes a scrape in OpenMetrics. The stock serializer writes it in the old text format first, so
 * names, labels and values are its own. Only metadata and timestamps differ between the formats.
 */
export function toOpenMetrics(
  serializer: TextSerializer,
  metrics: ResourceMetrics,
  shown: ReadonlyMap<ExemplarDataPoint, Slots>,
): string {
  const slots: Iterator<Slots[number], undefined>[] = [];
  const mark = (point: ExemplarDataPoint): ExemplarDataPoint => {
    const own = shown.get(point);
    if (!own) return point;
    return { ...point, attributes: { ...point.attributes, [MARK]: slots.push(own.values()) - 1 } };
  };
  const families = readFamilies(serializer.serialize(mapPoints(metrics, mark)), slots);
  const written = [...families].map(([name, family]) => writeFamily(name, family, families));
  return `${written.join('')}# EOF\n`;
}

/** Gathers the lines by name, because SDK 2.x repeats a name that several meters have. */
function readFamilies(
  text: string,
  slots: readonly Iterator<Slots[number], undefined>[],
): Map<string, Family> {
  const families = new Map<string, Family>();
  let family: Family | undefined;
  for (const line of text.split('\n')) {
    const [, keyword, name, content] = METADATA.exec(line) ?? [];
    if (keyword && name) {
      families.set(name, (family = families.get(name) ?? { metadata: {}, samples: [] }));
      family.metadata[keyword] ??= content;
    } else if (line !== '' && !line.startsWith('#')) {
      const [, sample = '', labels = '', value, millis] = SAMPLE.exec(line)!;
      const point = MARKED.exec(labels)?.slice(1).join('');
      // A point's buckets come in order, so each takes the next slot.
      const takesOne = point !== undefined && /_(bucket|total)$/.test(sample);
      const exemplar = takesOne ? slots[Number(point)]!.next().value : undefined;
      const time = millis === undefined ? '' : ` ${seconds(Number(millis))}`;
      family!.samples.push({
        text: `${sample}${labels.replace(MARKED, '')} ${value}${time}`,
        exemplar: exemplar ? exemplarText(exemplar) : '',
      });
    }
  }
  return families;
}

function writeFamily(stockName: string, family: Family, all: ReadonlyMap<string, Family>): string {
  const { HELP: help, TYPE: stockType, UNIT: unit } = family.metadata;
  // A counter's family is named without `_total`. If another metric has that name, the counter
  // keeps its series by going untyped, which allows no exemplars.
  const shortened = stockType === 'counter' ? stockName.replace(/(?<=.)_total$/, '') : undefined;
  const untyped = stockType === 'untyped' || (shortened !== undefined && all.has(shortened));
  const [name, type] = untyped ? [stockName, 'unknown'] : [shortened ?? stockName, stockType];
  return [
    `# TYPE ${name} ${type}`,
    // Prometheus refuses the whole scrape for a unit that the name does not end in.
    ...(unit && name.endsWith(`_${unit}`) ? [`# UNIT ${name} ${unit}`] : []),
    `# HELP ${name} ${help?.replaceAll('"', '\\"')}`,
    ...family.samples.map(({ text, exemplar }) => (untyped ? text : text + exemplar)),
    '',
  ].join('\n');
}
