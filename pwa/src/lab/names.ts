import { t } from "../i18n.ts";

/** What forms and the record of changes call each member of the profile and of an instrument. */
export function names() {
  return {
    profile: {
      name: t("机构名称", "Name of the lab"),
      address: t("地址", "Address"),
      contact: t("联系方式", "Contact"),
      time_zone: t("时区", "Time zone"),
      report_prefix: t("报告编号前缀", "Report number prefix"),
      self_review: t(
        "允许记录人审核、批准自己的试验",
        "Let people review and approve trials that they recorded",
      ),
      alternatives: t("选用备选解释的假定", "Assumptions read the alternative way"),
      report_pattern: t("编号格式", "Pattern"),
      first_serial: t("起始流水号", "First serial"),
      first_serial_year: t("起始流水号的年份", "Year of the first serial"),
      mark_on: t("加标志的标准", "Standards whose reports bear the mark"),
      mark_on_drafts: t("未作选择的草案也加标志", "Drafts bear the mark unless unticked"),
      approvers: t("各标准的批准人", "Who may approve"),
      distinct_signers: t("审核人和批准人不得是同一人", "The reviewer and the approver must differ"),
      field_findings: t("试验员的手机显示初判", "Show provisional findings on testers' phones"),
      uncertainties: t("扩展不确定度", "Expanded uncertainties"),
    },
    instrument: {
      name: t("名称", "Name"),
      number: t("管理编号", "Asset number"),
      model: t("型号", "Model"),
      serial: t("出厂编号", "Serial number"),
      range: t("测量范围", "Range"),
      accuracy: t("准确度", "Accuracy"),
      retired: t("已停用", "Retired"),
      calibrations: t("校准有效期", "Calibration periods"),
    },
    other: {
      confirmed: t("确认的方法", "Method confirmed"),
      last: t("年份 / 流水号", "Year / serial"),
      subject: t("持有人", "Holder"),
      sha256: "SHA-256",
    },
    seal: t("印章图片", "Seal"),
    certificate: t("签名证书", "Signing certificate"),
    numbers: t("最后用过的编号", "The last number used"),
    logo: t("机构标志", "Logo"),
    mark: t("认可或资质认定标志", "Accreditation mark"),
  };
}
