/** A linear smoothing of cell values that keeps constants. Both functions return a new array. */
export interface Filter {
  apply(values: Float64Array): Float64Array
  /** The transpose, which carries a gradient back through the filter. */
  transpose(gradient: Float64Array): Float64Array
}
