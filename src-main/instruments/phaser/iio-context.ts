export interface IioDevice {
  /** Changes from one boot to the next, so a device is looked up by its name or label. */
  readonly id: string;
  readonly names: readonly string[];
  readonly channels: readonly { readonly id: string; readonly isOutput: boolean; readonly isScanned: boolean }[];
}

export interface IioContext {
  readonly attributes: ReadonlyMap<string, string>;
  readonly devices: readonly IioDevice[];
}

interface Element {
  readonly attribute: (name: string) => string;
  readonly content: string;
}

/** libiio's elements of one kind never nest, and hold no text. */
const elementsIn = (xml: string, tag: string): Element[] =>
  [...xml.matchAll(new RegExp(String.raw`<${tag}(\s[^>]*?)(?:/>|>(.*?)</${tag}>)`, 'gs'))].map(
    ([, head, content = '']) => ({
      attribute: (name) => new RegExp(String.raw`\s${name}=(["'])(.*?)\1`).exec(head)?.[2] ?? '',
      content,
    }),
  );

/** Reads iiod's answer to `PRINT`. */
export const parseContext = (xml: string): IioContext => ({
  attributes: new Map(
    elementsIn(xml, 'context-attribute').map(({ attribute }) => [attribute('name'), attribute('value')]),
  ),
  devices: elementsIn(xml, 'device').map(({ attribute, content }) => ({
    id: attribute('id'),
    names: [attribute('name'), attribute('label')],
    channels: elementsIn(content, 'channel').map((channel) => ({
      id: channel.attribute('id'),
      isOutput: channel.attribute('type') === 'output',
      isScanned: channel.content.includes('<scan-element'),
    })),
  })),
});

export const findDevice = ({ devices }: IioContext, ...names: string[]): IioDevice | undefined =>
  devices.find((device) => device.names.some((name) => names.includes(name)));

export const identityOf = (model: string, { attributes }: IioContext): string =>
  [model, ...['hw_model', 'hw_serial', 'fw_version'].flatMap((name) => attributes.get(name) || [])].join(', ');
