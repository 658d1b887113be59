/** A library that travels with a program, for `dlopen` to find. */
export interface PlugIn<Module> {
  /** What diagnostics call it. No two have the same. */
  label: string;
  /** By which `dlopen` finds it. */
  paths: string[];
  /** By which the program or another library may have been linked against it. */
  soname: string;
  modules: Module[];
  /** The labels of those that are opened with it. */
  needs: string[];
  /** Why it cannot be opened. It then has no modules. */
  problem?: string;
  /** What it uses and nothing defines. Only a try at the link can say. */
  missing?: Set<string>;
}
