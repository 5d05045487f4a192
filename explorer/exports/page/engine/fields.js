// μ, f = ½‖g‖² and H_p of T / ‖T‖ at unit vectors. It must agree with solvers/analysis/fields.py.

const powers = new Float64Array(48);
const found = { mu: 0, residual: 0, determinant: 0, trace: 0, hessian: new Float64Array(9) };

/** The result is overwritten by the next call. `trace` and `determinant` are those of H_p, and `hessian` is H. */
export function measure({ order, dimension, weights, exponents }, x, y, z, withHessian = false) {
  powers[0] = powers[1] = powers[2] = 1;
  for (let place = 3; place < 3 * (order - 1); place += 3) {
    powers[place] = powers[place - 3] * x;
    powers[place + 1] = powers[place - 2] * y;
    powers[place + 2] = powers[place - 1] * z;
  }
  let xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
  for (let term = 0, row = 0; term < exponents.length; term += 3, row += 6) {
    const monomial = powers[3 * exponents[term]] * powers[3 * exponents[term + 1] + 1] * powers[3 * exponents[term + 2] + 2];
    xx += weights[row] * monomial;
    xy += weights[row + 1] * monomial;
    xz += weights[row + 2] * monomial;
    yy += weights[row + 3] * monomial;
    yz += weights[row + 4] * monomial;
    zz += weights[row + 5] * monomial;
  }
  const vx = xx * x + xy * y + xz * z, vy = xy * x + yy * y + yz * z, vz = xz * x + yz * y + zz * z;
  const mu = x * vx + y * vy + z * vz, factor = order - 1;
  const gx = vx - mu * x, gy = vy - mu * y, gz = vz - mu * z;
  found.mu = mu;
  found.residual = 0.5 * (gx * gx + gy * gy + gz * gz);
  found.trace = factor * (xx + yy + zz - mu) - (dimension - 1) * mu;
  const a = factor * xx - mu, b = factor * yy - mu, c = factor * zz - mu, d = factor * xy, e = factor * xz, f = factor * yz;
  if (dimension === 2) found.determinant = found.trace;
  if (withHessian) found.hessian.set([a, d, e, d, b, f, e, f, c]);
  found.determinant =
    x * x * (b * c - f * f) + y * y * (a * c - e * e) + z * z * (a * b - d * d) +
    2 * (x * (y * (e * f - d * c) + z * (d * f - e * b)) + y * z * (d * e - a * f));
  return found;
}

/** What a field's colour stands for: the field itself, and for the residual its logarithm. */
export function heightsAt(tensor, points, name) {
  const heights = new Float64Array(points.length / 3);
  for (let row = 0; row < heights.length; row++) {
    const { mu, residual, determinant } = measure(tensor, points[3 * row], points[3 * row + 1], points[3 * row + 2]);
    heights[row] = name === "mu" ? mu : name === "residual" ? Math.log10(Math.max(residual, 1e-300)) : determinant;
  }
  return heights;
}
