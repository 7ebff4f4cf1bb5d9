// The linearised equations of a step. Each cell has a row of `Step.jacobian` with two linear forms in the
// corrections of the cell above, its own, and those of the cell below:
//
//     MASS_S, MASS_P   φ V + k [F], which must vanish, by dS and by dp;
//     GAIN             V, by dS. Relaxation acts on it, and under play a cell rests where it is 0.

/** Where each form's derivative by the cell's own unknown is. Those by its neighbours' lie at ∓1. */
export const [MASS_S, MASS_P, GAIN] = [1, 5, 8];
/** From `MASS_S` or `GAIN`, the form's value at no correction. */
export const VALUE = 2;
/** Where every cell rests, p is fixed only up to a constant. This entry, a slight compressibility, pins it. */
export const COMPRESSIBILITY = 11;
export const ROW = 12;
