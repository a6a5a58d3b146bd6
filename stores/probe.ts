/** Run as a process of its own: reads the structure of the store named by its argument, and fails if that is broken. */
import { Store } from "./store.ts";

try {
  const [fault] = Store.attach(process.argv[2]!, "read").faults("structure");
  if (fault !== undefined) throw new Error(fault);
} catch (error) {
  process.stdout.write((error as Error).message);
  process.exitCode = 1;
}
