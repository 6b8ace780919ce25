import * as t from "@babel/types";
import { call, declare, id, statement, tryFinally } from "./build.js";
import type { Weaving } from "./function.js";
import { rewrite } from "./walk.js";

/**
 * Keeps a frame (see the runtime's `Frame`) in force exactly while this function's own code runs.
 *
 *     await load()    ->    _resume(_frame, await _suspend(_frame, load()))
 */
export function withFrame(body: t.Statement[], frame: string, { module, target }: Weaving): t.Statement[] {
  const { async, generator } = target.path.node;
  const helper = (name: string, ...args: (t.Expression | null | undefined)[]): t.Expression =>
    call(module.import(name), [id(frame), ...args.flatMap((arg) => arg ?? [])]);
  const resume = (): t.Statement => statement(helper("resume"));
  const suspend = (): t.Statement => statement(helper("suspend"));
  const onDispose = (step: string): t.Statement =>
    declare("using", module.names.unique(step), helper("onDispose", t.stringLiteral(step)));

  const change = (node: t.Node, parent: t.Node): t.Node => {
    if (t.isAwaitExpression(node) || t.isYieldExpression(node)) {
      node.argument = helper(t.isYieldExpression(node) && node.delegate ? "stepping" : "suspend", node.argument);
      return helper("resume", node);
    }
    // An async generator awaits what it returns.
    if (t.isReturnStatement(node) && node.argument && async && generator)
      node.argument = helper("suspend", node.argument);
    // A rejection, or a generator's `throw` or `return`, comes back in here.
    if (t.isCatchClause(node)) node.body.body.unshift(resume());
    if (t.isTryStatement(node)) node.finalizer?.body.unshift(resume());
    if (t.isBlockStatement(node) && node.body.some(isAwaitUsing)) {
      node.body = node.body.flatMap((inner) =>
        isAwaitUsing(inner) ? [onDispose("resume"), inner, onDispose("suspend")] : inner,
      );
    }
    if (t.isForOfStatement(node) && waitsUnseen(node)) {
      if (node.await) node.right = helper("stepping", node.right);
      node.body = t.blockStatement([
        resume(),
        isAwaitUsing(node.left) ? tryFinally([node.body], [suspend()]) : node.body,
      ]);
    }
    // What goes around a loop goes around its labels too, which must stay on the loop.
    const loop = t.isLabeledStatement(parent) ? undefined : unlabelled(node);
    if (t.isStatement(node) && t.isForStatement(loop) && loop.init && isAwaitUsing(loop.init)) {
      const resources = loop.init;
      loop.init = null;
      return t.blockStatement([onDispose("resume"), resources, onDispose("suspend"), node]);
    }
    if (t.isStatement(node) && t.isForOfStatement(loop) && waitsUnseen(loop)) return tryFinally([node], [resume()]);
    return node;
  };

  const block = t.blockStatement(body);
  if (async || generator) rewrite(t.program([block]), change);
  return [tryFinally(block.body, [suspend()])];
}

function isAwaitUsing(node: t.Node): node is t.VariableDeclaration & { kind: "await using" } {
  return t.isVariableDeclaration(node, { kind: "await using" });
}

function unlabelled(node: t.Node): t.Node {
  return t.isLabeledStatement(node) ? unlabelled(node.body) : node;
}

/** Whether a loop awaits where no `await` expression stands. */
function waitsUnseen(loop: t.ForOfStatement): boolean {
  return loop.await || isAwaitUsing(loop.left);
}
