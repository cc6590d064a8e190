/// <reference types="handlebars" />

declare module 'handlebars/dist/cjs/handlebars/compiler/base.js' {
  const base: {
    parse(source: string): hbs.AST.Program;
    parser: {
      terminals_: Record<number | string, string>;
      lexer: {
        yytext: string;
        yylloc: { first_line: number; first_column: number };
        setInput(source: string): void;
        lex(): number | string;
      };
    };
  };
  export default base;
}
