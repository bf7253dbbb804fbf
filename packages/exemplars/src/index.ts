export type { Exemplar, ExemplarDataPoint } from './exemplar.ts';
export type {
  ExemplarFilter,
  ExemplarMeterProviderOptions,
  ExemplarViewOptions,
  TraceSource,
} from './options.ts';
export { OTLPExemplarExporter } from './otlp/exporter.ts';
export type { OTLPExemplarExporterOptions } from './otlp/options.ts';
export { ExemplarMeterProvider } from './provider.ts';
export type { WindowMetricReaderOptions } from './read/options.ts';
export { WindowMetricReader } from './read/window-reader.ts';
export {
  alignedHistogramReservoir,
  fixedSizeReservoir,
  weightedReservoir,
  type ExemplarCandidate,
  type ExemplarReservoir,
  type ExemplarReservoirFactory,
} from './reservoirs.ts';
