/** The errors that iiod answers with. */
export const ERRNO = {
  noAttribute: -2,
  noChannel: -6,
  notOpen: -9,
  tooLarge: -12,
  denied: -13,
  noDevice: -19,
  invalid: -22,
};

export interface Attribute {
  readonly read?: () => string;
  /** False if the value is refused. */
  readonly write?: (text: string) => boolean | Promise<boolean>;
}

export type Attributes = Readonly<Record<string, Attribute>>;

export interface IioChannel {
  readonly id: string;
  readonly name?: string;
  readonly type: 'input' | 'output';
  /** Its place in a sample, on a device with a buffer. */
  readonly scanIndex?: number;
  readonly attributes: Attributes;
}

/** Fixes what a buffer holds, and returns what makes its bytes once it is read. */
export type Capture = (samples: number, scanIndexes: readonly number[]) => () => Buffer;

export interface IioDevice {
  readonly id: string;
  readonly name: string;
  readonly label?: string;
  readonly channels: readonly IioChannel[];
  readonly attributes?: Attributes;
  readonly debugAttributes?: Attributes;
  readonly capture?: Capture;
}

export interface IioContext {
  readonly description: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly devices: readonly IioDevice[];
}

export const constant = (text: string): Attribute => ({ read: () => text });

/** An attribute that keeps what it is given. */
export interface Kept<T> extends Required<Attribute> {
  value: T;
}

/** `parse` gives nothing for a value that is refused. */
export function kept<T>(
  initial: T,
  parse: (text: string) => T | undefined,
  show: (value: T) => string = String,
): Kept<T> {
  const attribute: Kept<T> = {
    value: initial,
    read: () => show(attribute.value),
    write(text) {
      const value = parse(text);
      attribute.value = value ?? attribute.value;
      return value !== undefined;
    },
  };
  return attribute;
}

export const decimalWithin =
  (min: number, max: number) =>
  (text: string): number | undefined =>
    /^-?\d+(\.\d+)?$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined;

export const integer = (initial: number, min: number, max: number): Kept<number> =>
  kept(initial, (text) => (text.includes('.') ? undefined : decimalWithin(min, max)(text)));

export const flag = (initial: 0 | 1): Kept<number> => integer(initial, 0, 1);

export const choice = (options: readonly string[]): Kept<string> =>
  kept(options[0], (text) => options.find((each) => each === text));

const DOCTYPE = [
  '<!ELEMENT context (device|context-attribute)*>',
  '<!ELEMENT device (channel|attribute|debug-attribute)*>',
  '<!ELEMENT channel (scan-element?,attribute*)>',
  ...['context-attribute', 'attribute', 'debug-attribute', 'scan-element'].map((name) => `<!ELEMENT ${name} EMPTY>`),
  ...Object.entries({
    context: ['name', 'description'],
    'context-attribute': ['name', 'value'],
    device: ['id', 'name', 'label'],
    channel: ['id', 'name', 'type'],
    'scan-element': ['index', 'format'],
    attribute: ['name'],
    'debug-attribute': ['name'],
  }).map(([element, names]) => `<!ATTLIST ${element} ${names.map((name) => `${name} CDATA #IMPLIED`).join(' ')}>`),
].join('');

function element(
  tag: string,
  fields: Record<string, string | number | undefined>,
  children?: readonly string[],
): string {
  const given = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}="${String(value).replaceAll('>', '&gt;')}" `],
  );
  return `<${tag} ${given.join('')}${children ? `>${children.join('')}</${tag}>` : '/>'}`;
}

/** What `PRINT` answers. */
export function contextXml({ description, attributes, devices }: IioContext): string {
  const names = (tag: string, some: Attributes = {}): string[] =>
    Object.keys(some).map((name) => element(tag, { name }));
  const channelXml = ({ id, name, type, scanIndex, attributes: own }: IioChannel): string =>
    element('channel', { id, name, type }, [
      ...(scanIndex === undefined ? [] : [element('scan-element', { index: scanIndex, format: 'le:S12/16>>0' })]),
      ...names('attribute', own),
    ]);
  const deviceXml = (device: IioDevice): string =>
    element('device', { id: device.id, name: device.name, label: device.label }, [
      ...device.channels.map(channelXml),
      ...names('attribute', device.attributes),
      ...names('debug-attribute', device.debugAttributes),
    ]);
  const context = element('context', { name: 'local', description }, [
    ...Object.entries(attributes).map(([name, value]) => element('context-attribute', { name, value })),
    ...devices.map(deviceXml),
  ]);
  return `<?xml version="1.0" encoding="utf-8"?><!DOCTYPE context [${DOCTYPE}]>${context}`;
}
