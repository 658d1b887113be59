// Which modules are the program's, and which each plug-in's.
import { hash } from 'node:crypto';
import { sonameOf } from '#shared/format/archive/plug-in-file';
import { ID_DIGITS } from '../../../model/isolation.ts';
import type { PlugIn } from '../../../model/plug-in.ts';
import { pickMembers } from '../pick-members.ts';
import type { BuiltInSymbols, LinkModule } from '../symbol-table.ts';
import type { OutlinedPlugIn } from './libraries.ts';

type Module = LinkModule & { isMember?: boolean };

export interface Choice {
  program: Module[];
  plugIns: OutlinedPlugIn[];
  /** The modules of the plug-ins that the program calls directly, which are linked as its own. */
  adopted: Module[];
}

const idOf = ({ label }: PlugIn<unknown>): string => hash('sha256', label).slice(0, ID_DIGITS);

const neededBy = (modules: Module[]): string[] =>
  modules.flatMap(({ summary }) => summary.references.flatMap(({ name, weak }) => (weak ? [] : [name])));
const definedBy = (modules: Module[]): Set<string> =>
  new Set(modules.flatMap(({ summary }) => summary.definitions.map(({ name }) => name)));

/** Those without which the program would not link, as if it had been linked with `-l`, and all that they need. */
function findAdopted(program: Module[], plugIns: PlugIn<Module>[], builtIn: BuiltInSymbols): Set<PlugIn<Module>> {
  const defined = definedBy(program);
  const adopted = new Set<PlugIn<Module>>();
  for (const name of new Set(neededBy(program))) {
    if (defined.has(name) || builtIn.runtime.has(name) || builtIn.libc.has(name) || name.startsWith('ne_')) continue;
    const provider = plugIns.find(({ modules }) =>
      modules.some(({ summary }) =>
        summary.definitions.some((own) => own.name === name && !own.hidden && !own.repeats),
      ),
    );
    if (provider) adopted.add(provider);
  }
  for (const { needs } of adopted) for (const each of plugIns) if (needs.includes(each.label)) adopted.add(each);
  return adopted;
}

export function chooseModules(
  offered: Module[],
  offeredPlugIns: PlugIn<Module>[],
  { roots = [], builtIn }: { roots?: string[]; builtIn: BuiltInSymbols },
): Choice {
  const given = offeredPlugIns.map((plugIn) => ({ ...plugIn, modules: pickMembers(plugIn.modules) }));
  // A plug-in may call what the program's static libraries hold, though the program does not.
  const calledBack = given.flatMap(({ modules }) => {
    const own = definedBy(modules);
    return neededBy(modules).filter((name) => !own.has(name));
  });
  const picked = pickMembers(offered, [...roots, ...calledBack]);
  const linked = Map.groupBy(picked, ({ path }) => sonameOf(path));
  linked.delete(undefined);
  const adopted = findAdopted(
    picked,
    given.filter(({ soname }) => !linked.has(soname)),
    builtIn,
  );

  const unnamed = [...linked].flatMap(([soname = '']) =>
    given.some((plugIn) => plugIn.soname === soname)
      ? []
      : [{ label: soname, soname, paths: [soname], modules: [], needs: [] }],
  );
  const all: PlugIn<Module>[] = [...given, ...unnamed];
  const outlined = new Map(
    all.map((plugIn): [string, OutlinedPlugIn] => {
      const { label, paths, modules, problem, missing = new Set<string>() } = plugIn;
      const resident = adopted.has(plugIn) && !problem ? modules : linked.get(plugIn.soname);
      const contents = resident ? { modules: [], resident } : { modules, problem };
      return [label, { id: idOf(plugIn), paths, needs: [], missing, ...contents }];
    }),
  );
  for (const { label, needs } of all)
    outlined.get(label)?.needs.push(...needs.flatMap((need) => outlined.get(need) ?? []));
  const joined = [...adopted].flatMap(({ modules }) => modules);
  return { program: [...picked, ...joined], plugIns: [...outlined.values()], adopted: joined };
}
