// Shares as the page words them. It must agree with `percent` in style/words.py.

/** Never rounds some to none, or most to all. A sum of many cells' shares is good to about 10⁻¹⁰. */
export function percent(share) {
  if (share <= 0 || share >= 1 - 1e-9) return share <= 0 ? "0" : "100%";
  if (share < 0.001) return "<0.1%";
  return share > 0.999 ? ">99.9%" : `${(100 * share).toFixed(1)}%`;
}
