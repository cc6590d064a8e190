import type { Renderable } from 'renderables';

export declare function Widget(): Renderable;
export declare function decorated(node: Renderable): Renderable;
