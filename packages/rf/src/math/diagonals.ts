/** The data of the matrices that were made diagonal. Their owners may have written to them since. */
export const madeDiagonal = new WeakSet<Float64Array>();
