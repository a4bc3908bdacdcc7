use plotters::style::RGBAColor;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    pub(crate) rgb: [u8; 3],
    opacity: f64,
}

impl Color {
    pub const INK: Self = Self::hex(0x22272e);
    pub const MUTED: Self = Self::hex(0x8c959f);
    pub const SOLID: Self = Self::hex(0xdfe3e8);
    pub const STAIR: Self = Self::hex(0xf3e9d2);
    pub(crate) const DOOR: Self = Self::hex(0x8a5a00);
    pub const WHITE: Self = Self::hex(0xffffff);
    // The palette of Okabe and Ito, which the colour-blind can tell apart.
    pub const BLUE: Self = Self::hex(0x0072b2);
    pub const RED: Self = Self::hex(0xd55e00);
    pub const GREEN: Self = Self::hex(0x009e73);
    pub const ORANGE: Self = Self::hex(0xe69f00);

    pub(crate) const fn hex(code: u32) -> Self {
        Self { rgb: [(code >> 16) as u8, (code >> 8) as u8, code as u8], opacity: 1.0 }
    }

    /// A colour for each of many classes.
    pub fn of_class(index: usize) -> Self {
        let first = [
            Self::BLUE,
            Self::RED,
            Self::GREEN,
            Self::hex(0xcc79a7),
            Self::ORANGE,
            Self::hex(0x56b4e9),
        ];
        first.get(index).copied().unwrap_or_else(|| {
            // Steps of the golden angle keep near numbers far apart in hue.
            let (hue, light) = (2.399_963 * index as f64, [110.0, 150.0, 180.0][index % 3]);
            let channel = |third: f64| {
                (light + 75.0 * libm::cos(hue + third * std::f64::consts::TAU / 3.0)) as u8
            };
            Self { rgb: [0.0, 1.0, 2.0].map(channel), opacity: 1.0 }
        })
    }

    /// From dark violet at 0 to yellow at 1, through five stops of viridis.
    pub fn on_scale(share: f64) -> Self {
        Self::between([0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725], share)
    }

    /// From white at 0, through yellow, to dark red at 1.
    pub(super) fn of_heat(share: f64) -> Self {
        Self::between([0xffffff, 0xfed976, 0xfd8d3c, 0xd7261e, 0x67001f], share)
    }

    /// From dark red at 0 to pale yellow at 1, which is still told from white.
    pub(super) fn of_pace(share: f64) -> Self {
        Self::of_heat(1.0 - 0.85 * share)
    }

    fn between(stops: [u32; 5], share: f64) -> Self {
        let place = share.clamp(0.0, 1.0) * 4.0;
        let below = (place as usize).min(3);
        Self::hex(stops[below]).mixed(Self::hex(stops[below + 1]), place - below as f64)
    }

    /// This colour, `share` of the way to `other`.
    #[must_use]
    pub fn mixed(self, other: Self, share: f64) -> Self {
        let channel = |index: usize| {
            f64::from(self.rgb[index]) * (1.0 - share) + f64::from(other.rgb[index]) * share
        };
        Self { rgb: [0, 1, 2].map(|index| channel(index).round() as u8), ..self }
    }

    #[must_use]
    pub fn faded(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    pub(super) fn paint(self) -> RGBAColor {
        RGBAColor(self.rgb[0], self.rgb[1], self.rgb[2], self.opacity)
    }
}
