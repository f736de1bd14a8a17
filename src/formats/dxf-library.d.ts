declare module 'dxf' {
  export interface Entity {
    type: string
    block?: string
    rowCount?: number
    columnCount?: number
  }
  export interface Parsed {
    header: { insUnits?: number }
    blocks: { name: string; entities: Entity[] }[]
    entities: Entity[]
  }
  export function parseString(text: string): Parsed
  export function denormalise(parsed: Parsed): Entity[]
  export function toPolylines(parsed: Parsed): { polylines: { vertices: [number, number][] }[] }
}
