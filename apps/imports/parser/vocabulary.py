"""The words by which cells and headings are recognised: English, Thai, Vietnamese, Portuguese.

No such list is complete, which is why the preview shows every row and every unused column.
"""

import re


def _any(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.MULTILINE)


DASH = _any(r"[-–—−_.?\"”〃]{1,3}|n\s?/\s?[ad]\.?")
NOT_GIVEN = _any(
    DASH.pattern + r"|n\.?[ad]\.?|nan|nil|none|null|not available|not applicable|no data|unknown"
    r"|missing|ไม่มี(ข้อมูล)?|không có|chưa có|sem dados|não disponível"
)
YES = _any(r"y|yes|true|burn(ed|t)|ใช่|เผา|có|sim|s")
NO = _any(r"n|no|false|green|unburn(ed|t)|ไม่|ไม่ใช่|ไม่เผา|không|não|nao")

_TOTALS = r"(?:sub ?-?)?total(?:s|is)?|totais|soma|tổng|cộng|(?:carried|brought) forward"
GRAND_TOTAL = _any(r"grand|^g\W+total|geral|ทั้งหมด|ทั้งสิ้น|tổng cộng")
# The whole of a cell that can be nothing but a total's label.
TOTAL = _any(
    rf"\W*(?:(?:grand |g\.? ?|page |overall )?(?:{_TOTALS})(?: geral| cộng| số)?"
    r"|(?:ยอด|ผล)?รวม(?:ทั้งหมด|ทั้งสิ้น)?|ยอดยก(?:ไป|มา))\W*"
)
# Part of a cell that may be a total's label, or a name. Thai has no spaces between words.
MENTIONS_TOTAL = _any(
    r"\b(?:(?:sub ?-?)?total(?:s|is)?|totais|soma|sum|tổng|(?:carried|brought) forward)\b"
    r"|^\W*(?:cộng\b|รวม)|(?:ยอด|ผล| )รวม|ยอดยก"
)
# A line with figures that is no total of its neighbours, and perhaps no record either.
ASIDE = _any(
    r"\b(?:(?:opening|closing) (?:balance|stock)|balance|[bc]/f|ytd|year to date|cumulative"
    r"|of which|(?:last|previous) (?:season|year)"
    r"|saldo|acumulado|tồn (?:đầu|cuối)|số dư|l[ũu][yỹ] kế"
    r"|trong đó|(?:number|no\.?|count) of|highest|lowest|largest|smallest|per (?:farm|plot|ha|rai)"
    r"|crop year|overall|altogether|all (?:farms|plots))\b|^tot\.?$|^(?:ทั้งหมด|จำนวน)"
    r"|ยอดยก|สะสม|คงเหลือ|^\W*(?:example|e\.?g\.|sample|ตัวอย่าง|ví dụ|exemplo)\W*(?:$|:)"
    r"|^\W*(?:(?:weighted )?average|avg|trung bình|bình quân|média)\b|^(?:ค่า)?เฉลี่ย|^e\.g\."
)
STATISTIC = _any(
    r"^\W*(?:average|avg|mean|median|min(?:imum)?|max(?:imum)?|count|std ?dev\w*"
    r"|(?:ค่า)?เฉลี่ย|ต่ำสุด|สูงสุด|trung bình|bình quân|média|mínimo|máximo)[^\w\n]*$"
)
ALSO_A_NAME = _any(r"mean|min|max")

NOTE = _any(
    r"^[#*]|:|^[IVX]{1,4}[.)] |\b(?:prepared|checked|approved|signed|reviewed) by\b"
    r"|^(?:notes?|sources?|remarks?|signature|page|printed|village|zone|district|section)\b"
    r"|^(?:หมายเหตุ|ลงชื่อ|ผู้จัดทำ|ผู้ตรวจ|ผู้อนุมัติ|หมู่|ตำบล|อำเภอ)"
    r"|^(?:ghi chú|người lập|kế toán|giám đốc|xã|thôn|huyện|obs|fonte|assinatura|página)\b"
)
RULED_LINE = _any(r"[-=_*+|.─═\s]*[-=_─═]{4}[-=_*+|.─═\s]*")

UNIT_HEADING = _any(
    r"\b(?:u ?o ?m|u/m|units?(?: of measure)?|unidade|un|đơn vị(?: tính)?|đvt)\b|หน่วย"
)
YEAR_HEADING = _any(r"year|ปี|(?:ปี ?)?[พค] ศ|năm|ano")
YEAR = re.compile(r"(?<![\d.,])(?:19|2[05])\d\d(?![\d.,]\d|\d)")
PER_AREA = _any(r"\s*(?:\b(?:per|por|trên)\s|/|ต่อ)\s*(ha|hectare|rai|ไร่|acre)(?![a-z])")
PLOT_HEADING = _any(r"plot|field|แปลง|thửa|talhão")
PRODUCT_HEADING = _any(
    r"\b(?:products?|material|item|commodity|goods|produ[ci]?t[o]?|mercadoria|sản phẩm|mặt hàng"
    r"|hàng hóa|tên hàng|fuel type)\b|^(?:crop|fuel)$|สินค้า|ผลิตภัณฑ์"
)
STATUS_HEADING = _any(
    r"\b(?:status|review ?state|(?:is ?)?(?:cancel\w*|void\w*|deleted|reversed)|hủy|huỷ"
    r"|situação|trạng thái|tình trạng|loại chứng từ)\b"
    r"|\b(?:doc|document|billing|invoice|transaction|movement|voucher|vch|entry) ?type\b"
    r"|^(?:type|tipo|loại|season|crop year|safra)$|^tipo d[eo] (?:doc|nota|opera)"
    r"|^(?:is ?)?(?:posted|valid|active|approved|confirmed|included?)$"
    r"|สถานะ|ยกเลิก|ประเภทเอกสาร"
)
# Of a sales register: which way the goods went, or where.
MOVEMENT_HEADING = _any(
    r"^(?:dr ?/ ?cr|debit ?/ ?credit|d ?/ ?c|direction|in ?/ ?out|entrada ?/ ?saída|e ?/ ?s|cfop)$"
    r"|\b(?:country|destination)\b"
)
MONEY_HEADING = _any(
    r"^(?:(?:net|total|invoice) )?(?:amount|value|total|valor)\b|จำนวนเงิน|thành tiền"
)
RETURNS_HEADING = _any(r"(?:sales )?return(?:s|ed)?(?: qty| quantity)?|devolução|trả lại|รับคืน")
REMARKS_HEADING = _any(r"remark|comment|\bnotes?\b|หมายเหตุ|ghi chú|\bobs")
NUMBER_HEADING = _any(r"\b(?:no|nr|id|code|number|mã|código)\b|รหัส|เลขที่")
MULTIPLIER = _any(r"multiplier|(?:meter |multiplying )factor|mf|ตัวคูณ|hệ số(?: nhân)?|constante")
FERTILISER = _any(
    r"\b(?:ur[eé]i?a|[dm]ap|mop|ssp|tsp|npk|kcl|potash|\w*(?:sul(?:f|ph)at|phosphat|nitrat)[eo]"
    r"|\d\d?-\d\d?-\d\d?|adubo|fertili[sz]\w+|phân (?:bón|đạm|lân)|kali)\b|ปุ๋ย(?!คอก)|ยูเรีย"
)
# A title between rows that says something of those under it.
SECTION = _any(r"\b(?:product|material|exports?|exportação|xuất khẩu|returns)\b|สินค้า|ส่งออก")
ETHANOL = _any(r"\b(?:(?:bio-?)?[eé]th?anol|ethyl alcohol|eth|álcool|cồn)\b|เอทานอล")
# What counts without a question.
IN_ORDER = _any(
    r"(?:(?:fuel|anhydrous) )?(?:bio-?)?[eé]th?anol(?: anidro| 99[ \d]*%)?|เอทานอล|(?:sugar ?)?cane"
    r"|plant|ratoon"
    r"|posted|paid|unpaid|approved|active|completed?|delivered|invoiced?|sales?|ok|normal|valid"
    r"|submitted via web|validation status approved|ปกติ|autorizada|emitida"
)
CANCELLED = _any(
    r"\b(?:cancel\w*|cxl|void(?:ed)?|reversed|rejected|deleted|duplicate|pro ?forma"
    r"|credit (?:note|memo)|(?:sales )?return(?:ed)?|estorn\w+"
    r"|devolução|anulad[ao]|hủy|huỷ|x[oó][aá] bỏ"
    r"|trả lại)\b|ยกเลิก|ใบลดหนี้|รับคืน"
)
RETURNED = _any(r"credit|return|devolução|trả lại|ใบลดหนี้|รับคืน|duplicate")
OTHER_PRODUCT = _any(r"\b(?:bio-?diesel|fusel|vinasse|ddgs|co2|molasses|methanol|fame|hvo)\b")
CREDIT_NOTE_NUMBER = _any(r"^(?:c/?n|cr|crn|ret)[-/ ]?\d")
