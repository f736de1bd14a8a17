import { printParseErrorCode, visit } from 'jsonc-parser'
import { quote } from '../core/format'
import { limits } from '../core/limits'
import { InputError, type Problem } from '../core/problem'

const explanations: Record<string, string> = {
  InvalidSymbol: 'a word or sign that JSON does not know. Put text and formulas in straight double quotes',
  InvalidNumberFormat: 'a number that cannot be read. Write decimals as 0.5',
  PropertyNameExpected:
    'no key where one is expected. Remove a comma after the last entry, and write decimals with a point',
  ValueExpected: 'no value where one is expected. Add it, or remove a comma after the last entry',
  ColonExpected: 'no colon after the key. Add one',
  CommaExpected: 'no comma between two entries. Add one',
  CloseBraceExpected: 'no closing }. Add it, or restore the file if it was cut short',
  CloseBracketExpected: 'no closing ]. Add it, or restore the file if it was cut short',
  EndOfFileExpected: 'more text after the end of the project. Remove it',
  InvalidCommentToken: 'a comment, which JSON does not allow. Move it into "notes"',
  UnexpectedEndOfString: 'text without its closing quote. Add one',
}

/** The first fault in JSON text, with its line. A repeated key counts, as one of its values would be lost. */
export function syntaxFault(text: string): Problem | undefined {
  const open: Set<string>[] = []
  function stop(line: number, column: number, explanation: string): never {
    const [cause, remedy] = explanation.split(/\. (?=[A-Z][^.]*(?:\.\d)?$)/)
    throw new InputError({
      field: '',
      problem: `Line ${line + 1}, column ${column + 1} has ${cause}.`,
      remedy: `${remedy}.`,
    })
  }
  function enter(_offset: number, _length: number, line: number, column: number): void {
    if (open.push(new Set()) <= limits.nesting) return
    stop(line, column, `brackets nested more than ${limits.nesting} deep. Open a Fieldform project`)
  }
  const leave = () => void open.pop()
  try {
    visit(
      text,
      {
        onObjectBegin: enter,
        onArrayBegin: enter,
        onObjectEnd: leave,
        onArrayEnd: leave,
        onObjectProperty(key, _offset, _length, line, column) {
          const keys = open[open.length - 1]
          if (keys.has(key))
            stop(line, column, `the key ${quote(key)} for a second time. Keep one of the two`)
          keys.add(key)
        },
        onError(code, _offset, _length, line, column) {
          stop(
            line,
            column,
            explanations[printParseErrorCode(code)] ?? 'a character that JSON does not allow. Remove it',
          )
        },
      },
      { disallowComments: true },
    )
    return undefined
  } catch (error) {
    if (error instanceof InputError) return error.problems[0]
    throw error
  }
}
