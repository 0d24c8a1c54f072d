// A form in a dialog, opened from anywhere.
import { Button, Modal } from '@mantine/core';
import type { ReactNode } from 'react';
import { Store, useStore } from '../api/store.ts';
import { Form, type FormProps } from './form.tsx';
import { tell } from './problem.ts';
import { Awaited } from './states.tsx';

const dialog = new Store<{ title: string; body: ReactNode; key: number } | null>(null);

let opened = 0;

export const closeDialog = (): void => dialog.set(null);

export function show(title: string, body: ReactNode): void {
  dialog.set({ title, body, key: ++opened });
}

export function ask<Values>(props: FormProps<Values> & { title: string; done?: string }): void {
  const { title, done, ...form } = props;
  const own = opened + 1;
  const submit: FormProps<Values>['submit'] = async (...given) => {
    await form.submit(...given);
    // It may have opened another, as to show a new key.
    if (dialog.get()?.key === own) closeDialog();
    if (done) tell(done);
  };
  const back = (
    <Button variant="default" onClick={closeDialog}>
      Back
    </Button>
  );
  show(title, <Form {...form} submit={submit} beside={back} />);
}

export function Dialog(): ReactNode {
  const open = useStore(dialog);
  return (
    // A stray click beside it must not lose what was typed.
    <Modal
      opened={open !== null}
      onClose={closeDialog}
      title={open?.title}
      closeOnClickOutside={false}
      size="lg"
    >
      <Awaited key={open?.key}>{open?.body}</Awaited>
    </Modal>
  );
}
