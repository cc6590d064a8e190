import { decodeReferences } from '../../../html/context/entities.js';

/** The names of U+00A0 to U+00FF, in order. */
const LATIN = `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr
  deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest
  Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml
  ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig
  agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml
  eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml`;

/** Each sign, followed by its name. */
const SIGNS = `\u2002ensp \u2003emsp \u2009thinsp –ndash —mdash ‘lsquo ’rsquo ‚sbquo “ldquo ”rdquo „bdquo
  ‹lsaquo ›rsaquo †dagger •bull …hellip ‰permil €euro ™trade ←larr ↑uarr →rarr ↓darr ↔harr −minus ∞infin
  ≠ne ≤le ≥ge ✓check ✗cross ☆star ★starf ♥hearts ŒOElig œoelig`;

// HTML's whole table would add a seventh to the time that importing the package takes.
const NAMED: ReadonlyMap<string, string> = new Map([
  ...LATIN.split(/\s+/).map((name, index) => [name, String.fromCharCode(0xa0 + index)] as const),
  ...SIGNS.split(/[ \n]+/).map((entry) => [entry.slice(1), entry.charAt(0)] as const),
]);

/** An attribute's text as a value, which whoever prints it will escape again. */
export const decodeText = (text: string): string =>
  decodeReferences(text.replace(/&(\w+);/g, (whole, name: string) => NAMED.get(name) ?? whole));
