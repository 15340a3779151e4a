// @ts-check
// The part of htmx that the editor uses. The page loads it before these modules.

/**
 * @typedef {object} Detail what an event of htmx says about its request
 * @property {XMLHttpRequest} xhr
 * @property {{elt: Element, headers: Record<string, unknown>}} requestConfig
 * @property {Element} target
 * @property {Element} elt
 * @property {string} verb
 * @property {FormData} formData
 * @property {Record<string, unknown>} headers
 * @property {boolean} shouldSwap
 * @property {boolean} isError
 */

/**
 * @typedef {object} Htmx
 * @property {(name: string, listener: (event: CustomEvent<Detail>) => void) => void} on
 * @property {(target: Element, name: string) => void} trigger
 * @property {(verb: string, path: string, context: object) => Promise<void>} ajax
 */

/** @type {Htmx} */
export const htmx = Reflect.get(globalThis, "htmx");
