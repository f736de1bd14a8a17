export const engineFlags: string[]
