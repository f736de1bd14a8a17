export interface MenuItem {
  label: string
  disabled?: boolean
  perform(): unknown
}

/** The options of a dropdown. The key of each is its index. */
export const menuOptions = (items: MenuItem[]) =>
  items.map(({ label, disabled }, key) => ({ label, disabled, key, props: { role: 'menuitem' } }))
