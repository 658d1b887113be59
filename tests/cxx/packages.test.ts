import { expect, onTestFinished, test } from 'vitest';
import { needs } from '../service/stand-in-compiler.ts';
import { c, toBitcode } from '../support/clang.ts';
import { pack } from '../support/pack.ts';
import { onAllTargets, runAll } from '../support/programs.ts';
import { startService } from '../support/service.ts';
import { forEachTarget } from '../support/targets.ts';

const LIBC = 'name: libc, major: 1';

test('an exception passes from one package, through another in C, to an app', async () => {
  const service = await startService();
  onTestFinished(service.close);
  const archive = async (name, text, ...packages) =>
    pack([await toBitcode(c(text, name), ['-O1'])], needs(LIBC, ...packages));
  const thrower = `#include <stdexcept>
    extern "C" void fail() { throw std::out_of_range("too far"); }`;
  const between = 'int puts(const char *); void fail(void); void relay(void) { fail(); puts("ran on"); }';
  const app = `#include <cstdio>
    #include <exception>
    extern "C" void relay();
    int main() { try { relay(); } catch (const std::exception &error) { puts(error.what()); } }`;

  await service.publish('thrower_1.0.0.ne', await archive('thrower.cpp', thrower));
  await service.publish('between_1.0.0.ne', await archive('between.c', between, 'name: thrower, major: 1'));
  const record = await (await service.upload(await archive('main.cpp', app, 'name: between, major: 1'))).json();
  expect(record.dependencies.map(({ name }) => name)).toContain('libstdcxx');
  const programs = await forEachTarget((target) => service.download(`/artifact/${record.hash}/${target}`));
  expect(await runAll(programs)).toEqual(onAllTargets({ code: 0, stdout: 'too far\n', stderr: '' }));
});
