import ts from 'typescript';

/** A mutant replaces the text from `start` to `end` in one file. */
export interface Mutant {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const OPERATORS: Record<string, string> = {
  ...{ '<': '<=', '<=': '<', '>': '>=', '>=': '>', '===': '!==', '!==': '===' },
  ...{ '&&': '||', '||': '&&', '+': '-', '-': '+', '*': '/', '/': '*', '+=': '-=', '-=': '+=' },
};
const WORDS: Record<string, string> = {
  true: 'false',
  false: 'true',
  'Math.min': 'Math.max',
  'Math.max': 'Math.min',
};
const LUA: Record<string, string> = {
  ...{ ' == ': ' ~= ', ' ~= ': ' == ', ' < ': ' >= ', ' > ': ' <= ', ' >= ': ' < ' },
  ...{ ' + ': ' - ', ' - ': ' + ', ' and ': ' or ', ' not ': ' ' },
  ...{ 'math.min': 'math.max', 'math.max': 'math.min' },
};

/** Lists the small changes to a file that a test ought to notice, in its Lua scripts too. */
export function mutantsOf(file: string, code: string): Mutant[] {
  const source = ts.createSourceFile(file, code, ts.ScriptTarget.Latest, true);
  const mutants: Mutant[] = [];
  const replace = (node: ts.Node, text: string | undefined): void => {
    if (text !== undefined) mutants.push({ file, start: node.getStart(), end: node.end, text });
  };
  const visit = (node: ts.Node): void => {
    if (ts.isTypeNode(node)) return;
    if (ts.isBinaryExpression(node))
      replace(node.operatorToken, OPERATORS[node.operatorToken.getText()]);
    if (ts.isIfStatement(node)) replace(node.expression, 'false');
    if (ts.isConditionalExpression(node)) replace(node.condition, 'true');
    if (ts.isExpressionStatement(node) && !ts.isConstructorDeclaration(node.parent.parent ?? node))
      replace(node, ';');
    if (Object.hasOwn(WORDS, node.getText())) replace(node, WORDS[node.getText()]);
    if (ts.isTemplateLiteral(node) && /redis\.call/.test(node.getText())) {
      for (const [from, text] of Object.entries(LUA)) {
        let start = node.getStart();
        while ((start = code.indexOf(from, start + 1)) >= 0 && start < node.end)
          mutants.push({ file, start, end: start + from.length, text });
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return mutants;
}
