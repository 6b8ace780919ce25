/** Finds each `{placeholder}`, and the doubled braces that stand for one. The plugin checks what the runtime fills. */
export const PLACEHOLDER = /\{\{|\}\}|\{([^{}]*)\}/g;
