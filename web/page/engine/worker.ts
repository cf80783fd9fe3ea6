// The script of the page's workers. One reads the town, and each run has another, which Cancel ends.

import { expose } from 'comlink';
import { seldom } from '../../../src/commands/app/calculate.js';
import { formFacts } from '../../../src/commands/app/option-controls.js';
import type { RunProgress } from '../../../src/commands/app/run-state.js';
import {
  checkStudy,
  type FormCommand,
  formCommandOf,
  type StudyForm,
  studyForm,
} from '../../../src/commands/app/study-controls.js';
import { mainFile } from '../../../src/commands/importing/preview.js';
import type { Bounds } from '../../../src/domain/geometry.js';
import type { Text } from '../../../src/notices/notice.js';
import type { Wording } from '../../../src/notices/wording.js';
import { isStudyFile, STUDY_FILE } from '../../../src/study/file-names.js';
import { commandIn, commandOf } from '../../../src/study/study-file.js';
import { unpackStudy } from '../../../src/study/study-zip.js';
import type { Answer, Job, StudyFiles } from '../job.js';
import { blobOf, bytesOf, checkSize } from './files.js';
import { setSolver } from './highs.js';
import { PageRun } from './run.js';
import { importTown, jobOfForm, jobOfImport, openTown, registerColumns, townMap } from './town.js';
import { answering, fileWording, formWording, runWording, setLanguage } from './words.js';

let run: PageRun;

const answered =
  <A extends unknown[], T>(wordingOf: () => Wording, work: (...args: A) => T | Promise<T>) =>
  (...args: A): Promise<Answer<T>> =>
    answering(wordingOf(), () => work(...args));

/** Undefined unless they are a saved study, or a study file with its inputs. */
async function findStudy(files: readonly File[]): Promise<StudyFiles | undefined> {
  checkSize(files);
  const studyFile = files.find(({ name }) => isStudyFile(name));
  if (studyFile) return Object.fromEntries(files.map((file) => [file === studyFile ? STUDY_FILE : file.name, file]));
  const unpacked = files.length === 1 && (await unpackStudy({ name: files[0].name, bytes: await bytesOf(files[0]) }));
  return unpacked ? Object.fromEntries([...unpacked].map(([path, bytes]) => [path, blobOf(bytes)])) : undefined;
}

/** The form reads the study file on the main thread, so one that is too large is refused here. */
async function studyAmong(chosen: readonly File[]): Promise<StudyFiles | undefined> {
  const files = await findStudy(chosen);
  if (files) await commandOf({ name: STUDY_FILE, bytes: await bytesOf(files[STUDY_FILE]) });
  return files;
}

const ofRun = (): Wording => run.wording;

const engine = {
  setSolver,
  setLanguage,
  word: (text: Text) => runWording().text(text),
  studyForm(text: string): StudyForm {
    const command = formCommandOf(commandIn(text));
    return studyForm(command, formWording(command));
  },
  checkStudy: (command: FormCommand, options: object) =>
    answering(formWording(command), () => checkStudy(command, options)),
  mainFile: answered(fileWording, mainFile),
  jobOfImport: answered(fileWording, jobOfImport),
  facts: () => formFacts(runWording()),
  studyAmong: answered(fileWording, studyAmong),
  importTown: answered(fileWording, importTown),
  openTown: answered(fileWording, openTown),
  registerColumns: answered(fileWording, registerColumns),
  townMap: answered(fileWording, townMap),
  jobOfForm: answered(runWording, jobOfForm),
  calculate(job: Job, onProgress: (progress: RunProgress) => void) {
    run = new PageRun(job);
    const { wording } = run;
    run.start(seldom((task, done) => onProgress({ task: wording.text(task), done })));
    return answering(wording, () => run.outcome());
  },
  outcome: answered(ofRun, () => run.outcome()),
  runTown: answered(ofRun, () => run.town()),
  runMap: answered(ofRun, (bounds: Bounds, layer: number) => run.map(bounds, layer)),
  explain: answered(ofRun, (id: string) => run.explain(id)),
  file: answered(ofRun, (name: string) => run.file(name)),
};

export type Engine = typeof engine;

expose(engine);
