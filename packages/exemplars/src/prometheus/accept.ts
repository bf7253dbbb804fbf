export const OPEN_METRICS = 'application/openmetrics-text';
/** The second is the draft that 1.0.0 was made from. Some scrapers still ask for it. */
const VERSIONS = ['1.0.0', '0.0.1'];

/** Tells whether an `Accept` header names OpenMetrics, and likes the old text format no better. */
export function prefersOpenMetrics(accept = ''): boolean {
  let [openMetrics, text] = [0, 0];
  for (const range of accept.toLowerCase().split(',')) {
    const [type, ...parameters] = range.replace(/[\s"]/g, '').split(';');
    const parameter = (name: string): string | undefined =>
      parameters.find((one) => one.startsWith(`${name}=`))?.slice(name.length + 1);
    const quality = Number(parameter('q') ?? 1) || 0;
    if (type === 'text/plain') text = Math.max(text, quality);
    if (type === OPEN_METRICS && VERSIONS.includes(parameter('version') ?? '1.0.0')) {
      openMetrics = Math.max(openMetrics, quality);
    }
  }
  return openMetrics > 0 && openMetrics >= text;
}
