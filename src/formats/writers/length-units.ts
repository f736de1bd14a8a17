export interface LengthUnit {
  millimetres: number
  /** Its value of `$INSUNITS`. */
  dxfCode: number
  /** Its name in 3MF, which has none for the nanometre. */
  modelName?: string
}

/** By their symbols. */
export const lengthUnits: Record<string, LengthUnit | undefined> = {
  mm: { millimetres: 1, dxfCode: 4, modelName: 'millimeter' },
  m: { millimetres: 1000, dxfCode: 6, modelName: 'meter' },
  µm: { millimetres: 1e-3, dxfCode: 13, modelName: 'micron' },
  nm: { millimetres: 1e-6, dxfCode: 12 },
}
