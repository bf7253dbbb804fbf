export type { Exemplar, ExemplarDataPoint } from './model/exemplar.ts';
export type {
  ExemplarFilter,
  ExemplarMeterProviderOptions,
  ExemplarViewOptions,
  TraceSource,
} from './config/options.ts';
export { OTLPExemplarExporter } from './otlp/exporter.ts';
export type { OTLPExemplarExporterOptions } from './otlp/options.ts';
export type { PrometheusExemplarReaderOptions } from './prometheus/options.ts';
export { PrometheusExemplarReader } from './prometheus/reader.ts';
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
} from './model/reservoirs.ts';
