import { retrofitView } from '../../analyses/retrofit/view/view.js';
import { retrofitKind, runRetrofit } from '../../commands/retrofit.js';
import { solveWithHighs } from '../../numerics/highs.js';
import { openAs } from '../host.js';
import { studyOptionsOf } from './flags.js';
import { type Flags, printerFor, withOut } from './printer.js';
import { withProgress } from './terminal.js';

export async function retrofit(input: string | undefined, flags: Flags): Promise<void> {
  const study = withOut(await openAs(retrofitKind(), input, studyOptionsOf(flags)), 'quakeloss-retrofit');
  const {
    retrofit: chosen,
    results,
    written,
  } = await withProgress((onProgress) => runRetrofit(study, solveWithHighs, onProgress));
  const printer = printerFor(input);
  if (flags.json) return printer.showJson(results);
  printer.showResult({
    view: retrofitView(chosen, results),
    out: study.settings.out,
    written,
    isSynthetic: study.settings.synthetic,
  });
}
