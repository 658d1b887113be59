// How both npm packages bundle the command.

/**
 * Loading `run` as ES modules takes longer than Node's own start, so the bin is one CommonJS file, beside the Wasm host
 * that it starts. For any other command it imports `parser`, and shares no object with it.
 */
export async function bundleForNode({ plugins = [], ...options }, parser) {
  const leaveParser = (plugin) =>
    plugin.onResolve({ filter: /^\.\/program\.ts$/ }, () => ({ path: parser, external: true }));
  return (await import('esbuild')).build({
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // `createRequire` takes a path as well as a URL.
    define: {
      'import.meta.dirname': '__dirname',
      'import.meta.filename': '__filename',
      'import.meta.url': '__filename',
    },
    plugins: [{ name: 'leave-parser', setup: leaveParser }, ...plugins],
    ...options,
  });
}
