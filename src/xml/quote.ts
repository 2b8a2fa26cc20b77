const LONGEST_QUOTE = 100;

/** A user's text for a message: in quotes, on one line, and cut short if long. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, ' ')}"`;
}
