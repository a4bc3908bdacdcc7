//! What a layer or a block holds, by its name.

/// What the lines of a layer are taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Wall,
    Window,
    Door,
    /// Doors and windows together.
    Opening,
    /// JuPedSim's outline, and what is cut out of it.
    Walkable,
    Obstacle,
    Exit,
    Start,
    /// The name tells nothing.
    Unnamed,
    /// Furniture, stairs, outlines of rooms: obstacles by the ring rule, and no walls.
    Fitting,
    /// Text, dimensions, finishes, and what is above or below.
    LeftOut,
}

// A word is matched whole or with a plural's ending. With `*` it may go on, or end a compound.
// The languages are English, German, Dutch, the Nordic ones, French, Spanish, Portuguese, Italian,
// Polish, Czech, Turkish, Russian, Chinese, Japanese and Korean, without their accents.

const NOTES: &str = "anno* dim dimension* text* *text txt note label* tag iden symb* sign signage \
    defpoints grid* axis axes centerline centreline title* ttlb legend* logo viewport vport \
    scalebar leader* elevation nplt demo demolition* \
    bemass* masse beschrift* achse* raster plankopf schriftfeld maatvoering tekst* stramien \
    cote cotation* cartouche axe cota acotacion eje rotulo* quota quote testo testi assi wymiar* opis* koty \
    размер* текст* оси ось штамп* 标注 文字 轴线 轴网 尺寸 寸法 通り芯 치수";
const ABOVE_OR_BELOW: &str = "stem footer footing* fndn foundation* header lintel* beam* joist* truss* \
    roof* ceil* clng rcp ovhd overhead projection* above below soffit \
    fundament* sturz unterzug dach* decke* dak toit* plafond* poutre* \
    cimentacion techo* cubierta* viga* proyeccion* projecao telhado tetto soffitto trave \
    фундамент* кровл* потол* 屋顶 屋根 天井 梁";
/// These yield to a word for walls, doors or windows beside them.
const FINISHES: &str = "sheet north section detail* temp construction \
    hatch* patt pattern* flooring tile* paving finish* elec* lite light lighting power \
    hvac duct* pipe* piping wiring schraffur* belag fliese* hachure* carrelage sombreado* achurado* piso* \
    pavimento* retino штрих* 填充";
const WALLS: &str = "wall* *wall partition* prht column* cols col pillar* pier masonry brick* concrete \
    obstacle* obstacul* hindernis* barrier* fence drywall wand* *wand *waende *wande waende mauer* *mauer stutze* stuetze* saule* saeule* pfeiler muur muren \
    *muur kolom* vagg* vaeg* vegg* seina* mur cloison* poteau* pilier* colonne* muro pared* tabique* \
    pilar* columna* coluna* alvenaria muri parete pareti tramezz* pilastr* colonn* scian* slup* sten zdi zdivo \
    duvar* kolon* стен* перегород* колонн* 墙 牆 壁 柱 벽 기둥";
const WINDOWS: &str = "window* *window win wind wndw glaz* glass* crystal curtainwall cwmg mullion* \
    fenster* *fenster glas verglasung raam ramen fonster vindu* ikkuna* fenetre* vitr* \
    ventana* cristal* vidrio* cancel* janela* vidro* finestr* vetr* okno okna pencere* \
    окн* окон* витраж* 窗 窓 창";
const DOORS: &str = "door* *door dr gate tur turen *tur *turen tuer *tuer *tueren tor deur* *deur dorr* dor ovi \
    ovet porte puerta* porta drzwi dvere kapi* двер* 门 門 扉 ドア 문";
/// Words that end like a German door, or begin like a wall, and are none.
const FALSE_FRIENDS: &str = "outdoor indoor struktur* *struktur architektur kontur* schraffur* natur \
    temperatur armatur* signatur* garnitur wallpaper wander* aufwand";
const OPENINGS: &str = "opening* opng joinery offnung* oeffnung* kozijn* ouverture* menuiserie* baie \
    abertura* vano* carpinteria* esquadria* infiss* serrament* проем* 门窗 門窗 建具 창호";
const FITTINGS: &str = "furn* *furniture fixt* pfix case casework cabinet* equip* eqpm appl* kitchen* \
    sanit* plumb* toilet* wc sink bath* bed chair* table desk* sofa seat* car plant* tree* landscap* \
    stair* strs step rail* hral elevator* evtr lift ramp room space area zone floor flor slab footprint \
    border frame mobel* moebel* einrichtung* treppe* raum* meubel* trap mobilier* meuble* escalier* \
    mueble* mobiliario* escalera* escada* moveis arred* scale meble schody мебел* лестн* 家具 楼梯 階段 가구";
const EXITS: &str =
    "exit ausgang ausgange ausgaenge uitgang sortie salida saida uscita uscite выход выходы 出口";
const OF_EXITS: &str = "emergency fire main side final line area";

impl Role {
    /// As `ddn check` lists it.
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Wall => "walls",
            Self::Window => "windows, as walls",
            Self::Door => "doors",
            Self::Opening => "doors and windows",
            Self::Walkable => "floor",
            Self::Obstacle => "obstacles",
            Self::Exit => "exits",
            Self::Start => "start regions",
            Self::Unnamed | Self::Fitting => "outline and obstacles",
            Self::LeftOut => "left out",
        }
    }

    pub(super) fn of_layer(name: &str) -> Self {
        let name = folded(own_part(name));
        if let Some(rest) = name.strip_prefix("jps").filter(|rest| rest.starts_with(['-', '_'])) {
            return match &rest[1..] {
                "walkablearea" => Self::Walkable,
                "obstacles" => Self::Obstacle,
                "exits" => Self::Exit,
                "distributions" => Self::Start,
                _ => Self::LeftOut,
            };
        }
        let words = words_of(&name);
        let has = |list: &str| words.iter().any(|word| is_in(list, word));
        match (has(DOORS), has(WINDOWS)) {
            _ if has(NOTES) || has(ABOVE_OR_BELOW) => Self::LeftOut,
            _ if has(OPENINGS) => Self::Opening,
            (true, true) => Self::Opening,
            (true, false) => Self::Door,
            (false, true) => Self::Window,
            _ if has(WALLS) => Self::Wall,
            _ if has(FINISHES) => Self::LeftOut,
            // Not the signs or the routes to them.
            _ if has(EXITS)
                && words
                    .iter()
                    .all(|it| it.len() < 3 || is_in(EXITS, it) || is_in(OF_EXITS, it)) =>
            {
                Self::Exit
            }
            _ if has(EXITS) => Self::LeftOut,
            _ if has(FITTINGS) => Self::Fitting,
            _ => Self::of_code(&name),
        }
    }

    /// A block's name tells what it is, where its layer does not: a door may be on the walls' layer.
    pub(super) fn within_block(self, of_block: Self) -> Self {
        match (self, of_block) {
            (Self::Wall | Self::Unnamed | Self::Opening | Self::Window, Self::Door) => Self::Door,
            (Self::Unnamed | Self::Opening | Self::Door, Self::Window) => Self::Window,
            (Self::Unnamed, Self::Fitting) => Self::Fitting,
            _ => self,
        }
    }

    /// Names after ISO 13567 have the agent, and then the element's code in SfB or in Uniclass.
    fn of_code(name: &str) -> Self {
        let code: String = name.chars().skip(1).filter(|c| c.is_alphanumeric()).collect();
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| code.starts_with(prefix));
        let is_of_builder =
            name.starts_with(['a', 's', 'b', 'l']) && name[1..].starts_with(['-', '_']);
        match () {
            () if !is_of_builder => Self::Unnamed,
            () if starts(&["g322", "ef253025", "ss253020"]) => Self::Door,
            () if starts(&["g321", "ef253097", "ss253095"]) => Self::Window,
            () if starts(&["31", "32", "g32", "ef2530", "ss2530"]) => Self::Opening,
            () if starts(&["21", "22", "28", "g25", "g26", "ef2510", "ss251", "ef2030"]) => {
                Self::Wall
            }
            () => Self::Unnamed,
        }
    }
}

/// Without the name of the reference that it was bound from.
pub(super) fn own_part(name: &str) -> &str {
    name.rsplit(['$', '|']).next().filter(|own| !own.is_empty()).unwrap_or(name)
}

/// In lower case and without accents. `OuterWall` becomes two words.
fn folded(name: &str) -> String {
    const ACCENTED: &str = "äáàâãåąçćčéèêëęěíìîïıłñńöóòôõøřśšşüúùûůýžźżё";
    const PLAIN: &str = "aaaaaaaccceeeeeeiiiiilnnoooooorsssuuuuuyzzzе";
    let (mut text, mut follows_small) = (String::new(), false);
    for letter in name.chars() {
        text.extend((follows_small && letter.is_uppercase()).then_some(' '));
        follows_small = letter.is_lowercase();
        for small in letter.to_lowercase() {
            let plain = ACCENTED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == small);
            text.push(plain.map_or(small, |pair| pair.1));
        }
    }
    text.replace('ß', "ss").replace('æ', "ae").replace("walkable area", "walkablearea")
}

fn words_of(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    let matches = |entry: &str| {
        // These scripts have no spaces between words.
        if entry.starts_with(|first: char| first >= '\u{3000}') {
            return word.contains(entry);
        }
        let mut forms =
            [Some(word), word.strip_suffix('s'), word.strip_suffix("es")].into_iter().flatten();
        match (entry.strip_prefix('*'), entry.strip_suffix('*')) {
            (Some(end), _) => forms.any(|form| form.ends_with(end)),
            (_, Some(start)) => word.starts_with(start),
            _ => forms.any(|form| form == entry),
        }
    };
    let is_listed = |list: &str| list.split_whitespace().any(matches);
    is_listed(list) && (list == FINISHES || !is_listed(FALSE_FRIENDS))
}

#[cfg(test)]
mod tests {
    use super::Role::{self, *};

    #[test]
    fn layers_are_known_by_their_usual_names() {
        let names: [(Role, &[&str]); 8] = [
            (
                Wall,
                &[
                    "A-WALL-FULL",
                    "x$0$A-WALL",
                    "S-COLS",
                    "Außenwände",
                    "MUROS",
                    "Murs",
                    "Стены",
                    "墙体",
                    "OuterWalls",
                    "North wall",
                    "A-21-M",
                    "A-G25-M",
                    "Ściany",
                ],
            ),
            (
                Door,
                &[
                    "A-DOOR",
                    "Türen",
                    "Innentür",
                    "Puertas",
                    "Portes",
                    "ДВЕРИ",
                    "A-EF_25_30_25-M",
                    "fire doors",
                ],
            ),
            (Window, &["A-GLAZ", "Fenêtres", "Ventanas", "Окна", "A-WALL-GLAZ"]),
            (Opening, &["A-OPENING", "Doors & Windows", "门窗", "A-31-M"]),
            (
                LeftOut,
                &[
                    "A-DOOR-IDEN",
                    "S-STEM-WALL",
                    "Bemaßung",
                    "Defpoints",
                    "Schraffur",
                    "jps-journeys",
                    "EXIT SIGNS",
                    "Exit routes",
                ],
            ),
            (Fitting, &["A-FURN", "Möbel", "A-FLOR-STRS", "Rooms"]),
            (Exit, &["Exits", "jps-exits", "Ausgänge"]),
            (Unnamed, &["0", "Layer21", "Outdoor", "Kontur", "Colour", "Outline"]),
        ];
        for (role, names) in names {
            names.iter().for_each(|name| assert_eq!(Role::of_layer(name), role, "{name}"));
        }
    }
}
