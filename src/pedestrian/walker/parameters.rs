//! Every constant of the walker. `calibrate --fit` finds their values.

/// The parameters of the rule by which people walk, in metres and seconds. They were fitted together,
/// so a change to one moves the flows at doors away from the measured ones.
///
/// ```
/// let mut model = ddn::vtp::Model::pedestrian();
/// if let Some(walker) = &mut model.walker {
///     *walker.parameter_mut("time_gap").unwrap() = 0.8;
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Walker {
    /// How near another may come before a walker steps aside.
    pub(crate) berth: f64,
    /// From those in its own stream it keeps further still, by what it walks in this time.
    pub(crate) berth_time: f64,
    /// How long before such a near miss it begins to step aside.
    pub(crate) foresight: f64,
    /// How strongly it steps aside in its own stream, as the tangent of its turn.
    pub(crate) swerve: f64,
    /// The same for those who stand or go another way.
    pub(crate) dodge: f64,
    /// How much of that it does for those who are behind it or follow it.
    pub(crate) mind_behind: f64,
    /// Somebody who comes head on, this far to its right, is still passed by turning right.
    pub(crate) keep_right: f64,
    /// From this far to one side, it is in no doubt on which side to pass.
    pub(crate) clear_side: f64,
    /// With somebody ahead within this distance, it begins to keep its lane round a corner.
    pub(crate) company: f64,
    /// How quickly it comes to keep it fully, as that somebody is nearer.
    pub(crate) lane_keeping: f64,
    /// A corner that is nearer than this, such as a door post, turns it aside no more than one this far.
    pub(crate) tight_corner: f64,
    /// How near a wall may be before it steps aside.
    pub(crate) wall_berth: f64,
    /// How strongly it steps aside from a wall.
    pub(crate) wall_swerve: f64,
    /// The tangent of the most that it turns from its way.
    pub(crate) sharpest_swerve: f64,
    /// The time it takes to turn.
    pub(crate) turn_time: f64,
    /// The time it takes to gather speed.
    pub(crate) start_time: f64,
    /// How far its cell counts as room.
    pub(crate) horizon: f64,
    /// How many radians to either side of its heading count as ahead.
    pub(crate) fan: f64,
    /// A wall bounds its room as if it were this many times as far.
    pub(crate) wall_room: f64,
    /// The same for somebody who lets it go first.
    pub(crate) follower_room: f64,
    /// The area of a cell that leaves no room to walk.
    pub(crate) least_area: f64,
    /// The speed that each further square metre gives.
    pub(crate) briskness: f64,
    /// How gradually that speed levels off at the free speed, from 0 to 1.
    pub(crate) ease: f64,
    /// The time that it keeps behind somebody in its path.
    pub(crate) time_gap: f64,
    /// With somebody this near who stands or goes another way, it begins to keep a longer gap.
    pub(crate) wary_distance: f64,
    /// How much longer, were that somebody right beside it.
    pub(crate) wary_gap: f64,
    /// How much further aside than two bodies need another must be, to be out of its path.
    pub(crate) elbow_room: f64,
    /// The gap between two bodies in a queue that stands.
    pub(crate) margin: f64,
    /// The speed at which it squeezes past those who do not go first.
    pub(crate) passing_speed: f64,
    /// How near the middles of two come at the least, as they pass sideways on.
    pub(crate) squeeze: f64,
    /// How much further off than that somebody counts as touching it.
    pub(crate) touch: f64,
    /// Held by a body to less than this speed along its way, it is in a stand-off.
    pub(crate) stuck: f64,
    /// How far it steps to the side for each step back.
    pub(crate) aside: f64,
    /// How long it stands back after it was last touched.
    pub(crate) courtesy: f64,
    /// The distance over which it gathers speed beyond an exit.
    pub(crate) run_up: f64,
    /// For the quickest way: the most floor that somebody who is held up makes as slow as itself.
    pub(crate) queue_area: f64,
    /// For the quickest way: what the time lost on such floor is multiplied by.
    pub(crate) caution: f64,
    /// For the quickest way: the share of time that such floor costs more for those who come against it. This keeps lanes together.
    pub(crate) oncoming: f64,
    /// For the quickest way: somebody's speed is averaged over as far as it would walk freely in this time.
    pub(crate) memory: f64,
}

impl Default for Walker {
    fn default() -> Self {
        Self {
            berth: 0.5,
            berth_time: 0.45,
            foresight: 4.48,
            swerve: 0.688,
            dodge: 1.8,
            mind_behind: 0.587,
            keep_right: 0.00492,
            clear_side: 0.0147,
            company: 3.0,
            lane_keeping: 0.935,
            tight_corner: 4.99,
            wall_berth: 0.745,
            wall_swerve: 0.246,
            sharpest_swerve: 0.418,
            turn_time: 0.133,
            start_time: 0.242,
            horizon: 0.681,
            fan: 0.964,
            wall_room: 0.75,
            follower_room: 1.68,
            least_area: 0.197,
            briskness: 4.31,
            ease: 0.378,
            time_gap: 0.3,
            wary_distance: 0.95,
            wary_gap: 0.85,
            elbow_room: 0.208,
            margin: 0.0822,
            passing_speed: 0.8,
            squeeze: 0.19,
            touch: 0.0407,
            stuck: 0.0805,
            aside: 0.409,
            courtesy: 0.301,
            run_up: 1.12,
            queue_area: 0.81,
            caution: 1.65,
            oncoming: 0.2,
            memory: 0.711,
        }
    }
}

impl Walker {
    /// The parameter that has this key in a scenario's `[model.walker]`; none if there is no such key.
    /// The manual's page on pedestrians lists them.
    pub fn parameter_mut(&mut self, key: &str) -> Option<&mut f64> {
        self.fields().into_iter().find_map(|(own, value)| (own == key).then_some(value))
    }

    /// Each parameter, with its key in a scenario file.
    pub(crate) fn fields(&mut self) -> [(&'static str, &mut f64); 39] {
        [
            ("berth", &mut self.berth),
            ("berth_time", &mut self.berth_time),
            ("foresight", &mut self.foresight),
            ("swerve", &mut self.swerve),
            ("dodge", &mut self.dodge),
            ("mind_behind", &mut self.mind_behind),
            ("keep_right", &mut self.keep_right),
            ("clear_side", &mut self.clear_side),
            ("company", &mut self.company),
            ("lane_keeping", &mut self.lane_keeping),
            ("tight_corner", &mut self.tight_corner),
            ("wall_berth", &mut self.wall_berth),
            ("wall_swerve", &mut self.wall_swerve),
            ("sharpest_swerve", &mut self.sharpest_swerve),
            ("turn_time", &mut self.turn_time),
            ("start_time", &mut self.start_time),
            ("horizon", &mut self.horizon),
            ("fan", &mut self.fan),
            ("wall_room", &mut self.wall_room),
            ("follower_room", &mut self.follower_room),
            ("least_area", &mut self.least_area),
            ("briskness", &mut self.briskness),
            ("ease", &mut self.ease),
            ("time_gap", &mut self.time_gap),
            ("wary_distance", &mut self.wary_distance),
            ("wary_gap", &mut self.wary_gap),
            ("elbow_room", &mut self.elbow_room),
            ("margin", &mut self.margin),
            ("passing_speed", &mut self.passing_speed),
            ("squeeze", &mut self.squeeze),
            ("touch", &mut self.touch),
            ("stuck", &mut self.stuck),
            ("aside", &mut self.aside),
            ("courtesy", &mut self.courtesy),
            ("run_up", &mut self.run_up),
            ("queue_area", &mut self.queue_area),
            ("caution", &mut self.caution),
            ("oncoming", &mut self.oncoming),
            ("memory", &mut self.memory),
        ]
    }

    /// The least and the most that the parameter with this key may be.
    pub(crate) fn range_of(key: &str) -> [f64; 2] {
        match key {
            "ease" => [1e-3, 1.0],
            "fan" => [0.0, std::f64::consts::FRAC_PI_2],
            "keep_right" => [-1e3, 1e3],
            "berth_time" | "swerve" | "dodge" | "mind_behind" | "wall_swerve"
            | "sharpest_swerve" | "least_area" | "margin" | "queue_area" | "caution"
            | "oncoming" | "wary_gap" => [0.0, 1e3],
            _ => [1e-3, 1e3],
        }
    }
}
