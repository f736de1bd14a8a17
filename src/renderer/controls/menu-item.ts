export interface MenuItem {
  label: string
  disabled?: boolean
  perform(): unknown
}
