import { ExportResultCode } from '@opentelemetry/core';
import type { PushMetricExporter } from '@opentelemetry/sdk-metrics';
import { attemptExport, warnIfUnsupported, Warnings } from '@otel-reservoir/common';

/**
 * Reports an exporter's losses as the export queue does. The SDK's periodic reader would miss a
 * partial success, and print every other failure as a stack.
 */
export function reporting(exporter: PushMetricExporter, timeoutMillis: number): PushMetricExporter {
  const warnings = new Warnings({ loud: true });
  return {
    export(collection, done) {
      void attemptExport(exporter, () => collection, timeoutMillis).then((failure) => {
        if (failure && !warnIfUnsupported('metrics', exporter, failure.error))
          warnings.error('lost', 'an export of metrics failed', failure.error);
        done({ code: ExportResultCode.SUCCESS });
      });
    },
    forceFlush: () => exporter.forceFlush(),
    shutdown: () => exporter.shutdown(),
    selectAggregation: exporter.selectAggregation?.bind(exporter),
    selectAggregationTemporality: exporter.selectAggregationTemporality?.bind(exporter),
  };
}
