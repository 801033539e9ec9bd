// A comparison, with its folder.
import { prepareComparison, type ComparisonRequest } from "../../studies/compare.js";
import { comparisonCharts, comparisonTable, type Comparison } from "../../studies/comparison.js";
import type { Site, Study } from "../../studies/study.js";
import { openEmptyFolder, writeStudy } from "./study-folder.js";

export function prepareKeptComparison(request: ComparisonRequest, site: Site): Study<Comparison> {
  const study = prepareComparison(request, site);
  const { out } = request.settings;
  if (out === undefined) return study;
  openEmptyFolder(out);
  return {
    ...study,
    keep(comparison): Promise<void> {
      const exhibits = { tables: { comparison: comparisonTable(comparison) }, charts: comparisonCharts(comparison) };
      return writeStudy(out, "compare", comparison, exhibits);
    },
  };
}
