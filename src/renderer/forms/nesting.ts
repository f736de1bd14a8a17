// Groups, lists and records hold fields of any type, so they take these two by name, and import nothing that imports them.
import type { App } from 'vue'
import FieldControl from './FieldControl.vue'
import SchemaField from './SchemaField.vue'

declare module 'vue' {
  interface GlobalComponents {
    FieldControl: typeof FieldControl
    SchemaField: typeof SchemaField
  }
}

export function nestedFields(application: App): void {
  application.component('FieldControl', FieldControl).component('SchemaField', SchemaField)
}
