import { MemoryStore } from './memory-store.ts';
import { storeContract } from './store.suite.ts';

storeContract('MemoryStore', () => new MemoryStore());
