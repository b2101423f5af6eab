/** Why a code or a file was not taken. */
import { StoreError } from "../database/error.ts";

export function foreign(): StoreError {
  return new StoreError(
    "foreign",
    "这不是田检的互传码或互传文件。请让同事在试验里点“与同事互传读数”。",
    "This is not a Tianjian exchange. Ask your colleague to open the trial and tap “Exchange with a colleague”.",
  );
}

export function deviceFile(): StoreError {
  return new StoreError(
    "device_file",
    "这是整台手机的数据文件，要交给负责人导入。互传文件在试验的“与同事互传读数”里生成。",
    "This is a whole device's file, for a lead to import. An exchange's file is made under “Exchange with a colleague”.",
  );
}

export function newer(): StoreError {
  return new StoreError(
    "newer_exchange",
    "对方的田检版本较新，本机读不了。请联网后重新打开，以更新应用。",
    "It comes from a newer Tianjian than this one can read. Reopen the app online to update it.",
  );
}

export function damaged(): StoreError {
  return new StoreError(
    "damaged",
    "内容不完整或已损坏，没有收下。请让同事重新出示或重新发送。",
    "It is incomplete or damaged, and was not taken. Ask your colleague to show or send it again.",
  );
}

export function tooLarge(zh: string, en: string): StoreError {
  return new StoreError("too_large", `内容太多，超过了 ${zh}的上限。`, `It is over the limit of ${en}.`);
}

export function otherLab(): StoreError {
  return new StoreError(
    "other_lab",
    "对方的手机登记在另一个实验室的服务器上，没有收下。",
    "That phone is enrolled with another lab's server, so nothing was taken.",
  );
}

export function otherStandard(here: string, there: string): StoreError {
  return new StoreError(
    "other_standard",
    `这项试验在本机依据的标准是 ${here}，对方却是 ${there}，没有收下。`,
    `This trial is under the standard ${here} here and ${there} there, so nothing was taken.`,
  );
}

export function tooLargeForCode(bytes: number): StoreError {
  return new StoreError(
    "too_large",
    `内容超过了二维码 ${bytes / 1000} kB 的上限。请改用文件，或先互扫“已有清单”，只传缺的部分。`,
    `It is over a QR code's limit of ${bytes / 1000} kB. Use a file, or first scan the list of what the other phone has.`,
  );
}
