// Where an error bar stops being trusted.

/** A mean weight counts as resolved this many errors from zero; nearer, the ratio's error is far from normal. */
export const RESOLVED = 5;
/** Chains disagree, or drift, from this many standard deviations on. */
export const SUSPICIOUS = 4.5;
/** Chains have mixed up to this split R̂. */
export const MIXED = 1.1;
/** One block with this share of the variance is a tail that the run has hardly seen. */
export const DOMINANT = 0.5;
/** Stands in for the error of an exact result wherever one divides by it. */
export const SMALLEST_ERROR = 1e-12;
