/** Cells widen from the exposed face to a back at about 320 mm. Face i is the outer face of cell i. */
export const CELLS = 51;
export const WIDTH_MM = Float64Array.from({ length: CELLS }, (_, cell) => 0.25 * 1.1 ** cell);
export const FACE_MM = Float64Array.from({ length: CELLS + 1 }, (_, face) => 2.5 * (1.1 ** face - 1));
export const CENTRE_MM = WIDTH_MM.map((width, cell) => FACE_MM[cell] + width / 2);
/** Across face i, from centre to centre; at face 0, from the surface. */
export const GAP_MM = CENTRE_MM.map((centre, cell) => centre - (cell ? CENTRE_MM[cell - 1] : 0));

/** Reads rows of cell values at one depth: linear between centres, and level beyond the first and the last. */
export function atDepth(depthMm: number): (rows: Float64Array, row: number) => number {
  let cell = 0;
  while (cell < CELLS - 2 && CENTRE_MM[cell + 1] < depthMm) cell++;
  const share = Math.min(1, Math.max(0, (depthMm - CENTRE_MM[cell]) / GAP_MM[cell + 1]));
  return (rows, row) => (1 - share) * rows[row * CELLS + cell] + share * rows[row * CELLS + cell + 1];
}

const carried = new Float64Array(CELLS);

/**
 * One backward Euler step of diffusion, in place (Thomas algorithm). `conductanceMm` is D·Δt over the gap for each of
 * the CELLS + 1 faces; a last one of 0 seals the back.
 */
export function diffuse(values: Float64Array, conductanceMm: Float64Array, surface: number, back = 0): void {
  const widths = WIDTH_MM;
  const ratios = carried;
  let ratio = 0;
  let value = surface;
  for (let cell = 0; cell < CELLS; cell++) {
    const outer = conductanceMm[cell];
    const inner = conductanceMm[cell + 1];
    const inverse = 1 / (widths[cell] + outer + inner - outer * ratio);
    ratios[cell] = ratio = inner * inverse;
    values[cell] = value = (widths[cell] * values[cell] + outer * value) * inverse;
  }
  value = back;
  for (let cell = CELLS - 1; cell >= 0; cell--) values[cell] = value = values[cell] + ratios[cell] * value;
}
