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
    logo: t("机构标志", "Logo"),
    mark: t("认可或资质认定标志", "Accreditation mark"),
  };
}
