// Arrays in the kernels' memory, which is the only shared one. `subarray` keeps these types, and a copy loses them.
export type Doubles = Float64Array<SharedArrayBuffer>
export type Floats = Float32Array<SharedArrayBuffer>
export type Integers = Int32Array<SharedArrayBuffer>
export type Bytes = Uint8Array<SharedArrayBuffer>
