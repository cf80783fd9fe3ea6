import type { JSX } from 'preact';
import type { DistrictOutlines } from '../../../src/commands/app/outlines.js';
import { type Bounds, boundsOf, outlineOf } from '../../../src/domain/geometry.js';
import type { CheckedTownFile } from '../../../src/node/server/routes/town-files.js';
import type { Description, ReadingChoices } from '../../../src/node/server/town/role.js';
import { Input } from '../inputs.js';
import { exact } from '../numbers.js';
import { StockMap } from '../stock-map.js';
import { Table, WarningList } from '../widgets.js';
import { t } from '../words.js';

export function DescriptionTable({ description: { table } }: { description: Description }): JSX.Element | null {
  if (!table) return null;
  return (
    <div class="kept-table">
      <Table titles={table.titles} rows={table.rows.map(([name, count]) => [name, exact(count)])} />
    </div>
  );
}

function boundsOfOutlines({ features }: DistrictOutlines): Bounds | null {
  const positions = features.flatMap(({ geometry }) => outlineOf(geometry.coordinates));
  return positions.length > 0 ? boundsOf(positions) : null;
}

export function KeptPreview({ checked, town }: { checked: CheckedTownFile; town: Bounds | null }): JSX.Element {
  const { description, warnings } = checked;
  const { summary, caution, outlines } = description;
  return (
    <>
      <p class="answer" role="status">
        {summary}
      </p>
      {caution && <p class="synthetic">{caution}</p>}
      <WarningList warnings={warnings} />
      <div class="split">
        {outlines && (
          <StockMap query="colour=status" districts={outlines} bounds={town} focus={boundsOfOutlines(outlines)} />
        )}
        <DescriptionTable description={description} />
      </div>
    </>
  );
}

interface ReadingProps {
  readonly choices: ReadingChoices;
  /** The choices that count for this kind of file. */
  readonly usable: readonly (keyof ReadingChoices)[];
  readonly naming: CheckedTownFile['naming'];
  readonly isOpen: boolean;
  onType(choices: ReadingChoices): void;
  onRead(choices: ReadingChoices): void;
}

export function ReadingInputs({ choices, usable, naming, isOpen, onType, onRead }: ReadingProps): JSX.Element {
  const typed = usable.filter((name) => name !== 'by' || !naming);
  return (
    <>
      {naming && (
        <div class="inputs">
          <Input
            label={t('app.kept.by')}
            value={naming.chosen}
            choices={naming.columns}
            onValue={(by) => onRead({ by })}
          />
        </div>
      )}
      <details open={isOpen}>
        <summary>{t('app.kept.misread')}</summary>
        <div class="inputs">
          {typed.map((name) => (
            <Input
              key={name}
              label={t(`app.kept.${name}`)}
              value={choices[name] ?? ''}
              onValue={(text) => onType({ [name]: text || undefined })}
            />
          ))}
        </div>
        <button type="button" onClick={() => onRead({})}>
          {t('app.kept.read-again')}
        </button>
      </details>
    </>
  );
}
