import { XMLValidator } from 'fast-xml-parser';
import { InputError, type SourcePosition, type Warning } from '../errors.js';
import { LIMITS } from './limits.js';
import { quote } from './quote.js';

export type Locator = (offset: number) => SourcePosition;

const IGNORED = /<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^<>[]*>/;
const TAG = /<\/?([\p{L}_][^\s<>/"']*)(?=[\s/>])(?:[^<>"']*(?:"[^<"]*"|'[^<']*')){0,64}[^<>"']*>/u;
const TEXT = /[^<\s][^<]*/;
/** The last choice is a `<` that starts nothing valid. */
const TOKEN = new RegExp(`${IGNORED.source}|${TAG.source}|(${TEXT.source})|<`, 'gsu');

/**
 * Checks that XML is well formed, and returns its tags alone, with spaces in place of all else.
 * The library's validator checks the attributes. It misses or misplaces faults of structure, so those are found here.
 */
export function checkMarkup(xml: string, locate: Locator): { tags: string; strayText: Warning[] } {
  const nesting = new Nesting(locate);
  const strayText: Warning[] = [];
  const tags = xml.replace(TOKEN, (token, tagName: string | undefined, text: string | undefined, offset: number) => {
    if (tagName !== undefined) {
      if (token.startsWith('</')) nesting.close(tagName, offset);
      else nesting.open(tagName, offset);
      if (token.endsWith('/>') && !token.startsWith('</')) nesting.close(tagName, offset);
      return token;
    }
    if (token === '<') throw new InputError(explainBroken(xml.slice(offset)), locate(offset));
    if (text !== undefined) {
      const reason = `Stray text ${quote(text.trim())}. A scene file holds only XML tags and <!-- comments -->.`;
      if (nesting.isOutsideRoot) throw new InputError(reason, locate(offset));
      strayText.push({ reason, position: locate(offset) });
    }
    return token.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
  });
  nesting.end();

  const verdict = XMLValidator.validate(tags);
  if (verdict !== true) {
    const { msg, line, col } = verdict.err;
    throw new InputError(`Malformed XML: ${msg}`, { ...locate(0), line, column: col });
  }
  return { tags, strayText };
}

function explainBroken(markup: string): string {
  if (markup.startsWith('<!--')) return 'This comment is never closed. End it with -->.';
  if (markup.startsWith('<?')) return 'This declaration is never closed. End it with ?>.';
  if (markup.startsWith('<!')) return 'CDATA and entity declarations are not supported. A comment starts with <!--.';
  return 'This tag is malformed. Look for a missing name, quote or ">", and write "<" in a value as &lt;.';
}

/** The tags that are open at the place being read. */
class Nesting {
  private readonly stack: { name: string; offset: number }[] = [];
  private hasRoot = false;

  constructor(private readonly locate: Locator) {}

  get isOutsideRoot(): boolean {
    return this.stack.length === 0;
  }

  open(name: string, offset: number): void {
    if (this.hasRoot && this.isOutsideRoot) this.fail(`<${name}> stands after the end of the root tag.`, offset);
    if (this.stack.length === LIMITS.depth) this.fail(`Tags nest deeper than the limit of ${LIMITS.depth}.`, offset);
    this.stack.push({ name, offset });
    this.hasRoot = true;
  }

  close(name: string, offset: number): void {
    const opened = this.stack.pop() ?? this.fail(`</${name}> closes a tag that is not open.`, offset);
    if (opened.name === name) return;
    const { line } = this.locate(opened.offset);
    this.fail(`Found </${name}>, but <${opened.name}> from line ${line} is still open. Close it first.`, offset);
  }

  end(): void {
    if (!this.hasRoot) this.fail('The file is empty: it has no <scene> tag.', 0);
    const last = this.stack.at(-1);
    if (last) this.fail(`<${last.name}> is never closed. Is the file cut short?`, last.offset);
  }

  private fail(reason: string, offset: number): never {
    throw new InputError(reason, this.locate(offset));
  }
}
