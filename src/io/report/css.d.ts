// Tells TypeScript that importing a style sheet gives its text, which is how the build loads it.
declare module "*.css" {
  const text: string;
  export default text;
}
