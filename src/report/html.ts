/** Markup by template: whatever is put into a template is escaped, unless it is markup itself. */

export class Html {
  /** @param markup Trusted as it stands. */
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((markup, part, i) => markup + render(contents[i - 1]) + part));
}

function render(content: Content): string {
  if (content === false || content === null || content === undefined) return '';
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(render).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function section(id: string, title: string, ...contents: Content[]): Html {
  return html`<section id="${id}">
    <h2>${title}</h2>
    ${contents}
  </section>`;
}

export function paragraph(...sentences: Content[]): Html {
  return html`<p>${spaced(sentences)}</p>`;
}

export function figure(chart: Content, ...caption: Content[]): Html {
  return html`<figure>
    ${chart} ${caption.some(Boolean) && html`<figcaption>${spaced(caption)}</figcaption>`}
  </figure>`;
}

/** A term whose text is empty is left out. */
export function facts(entries: readonly (readonly [term: string, text: Content])[]): Html {
  const rows = entries.map(
    ([term, text]) => text && [html`<dt>${term}</dt>`, html`<dd>${text}</dd>`],
  );
  return html`<dl class="facts">${rows}</dl>`;
}

/** One below the other, within a cell or a fact. */
export function lines(contents: readonly Content[]): Content {
  const shown = contents.filter(Boolean);
  return shown.length > 0 && shown.map((line) => html`<div>${line}</div>`);
}

function spaced(sentences: readonly Content[]): Content[] {
  return sentences.filter(Boolean).map((sentence, i) => [i > 0 && ' ', sentence]);
}

export interface Column<Row> {
  heading: string;
  unit?: string;
  /** Set right, and never wrapped. */
  numeric?: boolean;
  /** A short label of the row, in a narrow column. */
  key?: boolean;
  cell(row: Row, index: number): Content;
}

/** On a phone, each row of a table with more columns, or with two of text, becomes a card. */
const MOST_NARROW_COLUMNS = 3;
/** A longer table may run on to the next printed page. */
const MOST_UNSPLIT_ROWS = 4;
/** Only a cell with such a word may break inside one: it could not fit otherwise. */
const LONG_WORD = /[^\s<>]{25}/;

/** A column that is `false` is left out, so that a list of columns can hold conditions. */
export function table<Row>(
  rows: readonly Row[],
  columns: readonly (Column<NoInfer<Row>> | false)[],
  isChosen: (row: NoInfer<Row>) => boolean = () => false,
): Html {
  const shown = columns.filter((column) => column !== false);
  const kind = (column: Column<Row>): string =>
    column.numeric ? 'number' : column.key ? 'key' : 'text';
  const isStacked =
    shown.length > MOST_NARROW_COLUMNS || shown.filter((c) => kind(c) === 'text').length > 1;
  const head = shown.map((column) => {
    const unit = column.unit && html`<small>${column.unit}</small>`;
    return html`<th scope="col" class="${kind(column)}">${column.heading}${unit}</th>`;
  });
  const body = rows.map((row, i) => {
    const cells = shown.map((column) => {
      const content = html`${column.cell(row, i)}`;
      const classes = kind(column) + (LONG_WORD.test(content.markup) ? ' unbroken' : '');
      const label = column.unit ? `${column.heading}, ${column.unit}` : column.heading;
      // prettier-ignore
      return html`<td class="${classes}"${isStacked && html` data-label="${label}"`}>${content}</td>`;
    });
    return isChosen(row)
      ? html`<tr class="chosen">
          ${cells}
        </tr>`
      : html`<tr>
          ${cells}
        </tr>`;
  });
  const length = rows.length > MOST_UNSPLIT_ROWS ? 'long' : 'short';
  return html`<div class="table ${length}${isStacked && ' stacked'}">
    <table>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}
