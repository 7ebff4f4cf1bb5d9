import { withFields } from "../../kernels/model/edit.ts";
import { example } from "../../app/examples.ts";

/** An example on 1,200 cells, which is three blocks of the GPU kernel. */
export const small = (name, fields = {}) =>
  withFields(example(name), { column: { halfLength: 12, dx: 0.02 }, times: [1, 3], ...fields });
