import type { ReactNode } from 'react'

export interface TableColumn<Row> {
  title: string
  numeric?: boolean
  width?: number
  cell(row: Row): ReactNode
}

interface TableProps<Row> {
  label: string
  columns: TableColumn<Row>[]
  rows: readonly Row[]
  /** Needed when rows hold fields and can move. */
  rowKey?(row: Row): string
}

export function Table<Row>({ label, columns, rows, rowKey }: TableProps<Row>): ReactNode {
  const classOf = ({ numeric }: TableColumn<Row>): string | undefined => (numeric ? 'numeric' : undefined)
  return (
    <table className="table" aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column.title} className={classOf(column)} style={{ width: column.width }}>
              {column.title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={rowKey?.(row) ?? index}>
            {columns.map((column) => (
              <td key={column.title} className={classOf(column)}>
                {column.cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}
