import "preact";

// Preact's types leave out this standard attribute.
declare module "preact" {
  namespace JSX {
    interface SVGAttributes<Target extends EventTarget = SVGElement> {
      color?: string;
    }
  }
}
