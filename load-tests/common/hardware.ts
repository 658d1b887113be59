import { availableParallelism, cpus, release, totalmem, type } from 'node:os';

export function describeHardware(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? process.arch}`;
  return `${processor}, ${memory}, ${type()} ${release()}, Node ${process.versions.node}`;
}
