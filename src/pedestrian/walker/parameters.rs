//! Every constant of the walker. `calibrate --fit` finds their values.

/// The parameters of the rule by which people walk, in metres and seconds. They were fitted together,
/// so a change to one moves the flows at doors away from the measured ones.
///
/// ```
/// let mut model = ddn::vtp::Model::pedestrian();
/// if let Some(walker) = &mut model.walker {
///     walker.time_gap = 0.8;
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Walker {
    /// How near another may come before a walker steps aside.
    pub berth: f64,
    /// From those in its own stream it keeps further still, by what it walks in this time.
    pub berth_time: f64,
    /// How long before such a near miss it begins to step aside.
    pub foresight: f64,
    /// How strongly it steps aside in its own stream, as the tangent of its turn.
    pub swerve: f64,
    /// The same for those who stand or go another way.
    pub dodge: f64,
    /// How much of that it does for those who are behind it or follow it.
    pub mind_behind: f64,
    /// Somebody who comes head on, this far to its right, is still passed by turning right.
    pub keep_right: f64,
    /// From this far to one side, it is in no doubt on which side to pass.
    pub clear_side: f64,
    /// With somebody ahead within this distance, it begins to keep its lane round a corner.
    pub company: f64,
    /// How quickly it comes to keep it fully, as that somebody is nearer.
    pub lane_keeping: f64,
    /// A corner that is nearer than this, such as a door post, turns it aside no more than one this far.
    pub tight_corner: f64,
    /// How near a wall may be before it steps aside.
    pub wall_berth: f64,
    /// How strongly it steps aside from a wall.
    pub wall_swerve: f64,
    /// The tangent of the most that it turns from its way.
    pub sharpest_swerve: f64,
    /// The time it takes to turn.
    pub turn_time: f64,
    /// The time it takes to gather speed.
    pub start_time: f64,
    /// How far its cell counts as room.
    pub horizon: f64,
    /// How many radians to either side of its heading count as ahead.
    pub fan: f64,
    /// A wall bounds its room as if it were this many times as far.
    pub wall_room: f64,
    /// The same for somebody who lets it go first.
    pub follower_room: f64,
    /// The area of a cell that leaves no room to walk.
    pub least_area: f64,
    /// The speed that each further square metre gives.
    pub briskness: f64,
    /// How gradually that speed levels off at the free speed, from 0 to 1.
    pub ease: f64,
    /// The time that it keeps behind somebody in its path.
    pub time_gap: f64,
    /// With somebody this near who stands or goes another way, it begins to keep a longer gap.
    pub wary_distance: f64,
    /// How much longer, were that somebody right beside it.
    pub wary_gap: f64,
    /// How much further aside than two bodies need another must be, to be out of its path.
    pub elbow_room: f64,
    /// The gap between two bodies in a queue that stands.
    pub margin: f64,
    /// The speed at which it squeezes past those who do not go first.
    pub passing_speed: f64,
    /// The distance over which it gathers speed beyond an exit.
    pub run_up: f64,
    /// For the quickest way: the most floor that somebody who is held up makes as slow as itself.
    pub queue_area: f64,
    /// For the quickest way: what the time lost on such floor is multiplied by.
    pub caution: f64,
    /// For the quickest way: the share of time that such floor costs more for those who come against it. This keeps lanes together.
    pub oncoming: f64,
    /// For the quickest way: somebody's speed is averaged over as far as it would walk freely in this time.
    pub memory: f64,
}

impl Default for Walker {
    fn default() -> Self {
        Self {
            berth: 0.54,
            berth_time: 0.39,
            foresight: 4.5,
            swerve: 0.9,
            dodge: 2.8,
            mind_behind: 0.58,
            keep_right: 0.005,
            clear_side: 0.015,
            company: 3.0,
            lane_keeping: 0.92,
            tight_corner: 5.0,
            wall_berth: 0.75,
            wall_swerve: 0.25,
            sharpest_swerve: 0.42,
            turn_time: 0.13,
            start_time: 0.27,
            horizon: 0.65,
            fan: 0.95,
            wall_room: 0.78,
            follower_room: 1.69,
            least_area: 0.2,
            briskness: 4.37,
            ease: 0.38,
            time_gap: 0.3,
            wary_distance: 0.9,
            wary_gap: 0.66,
            elbow_room: 0.21,
            margin: 0.082,
            passing_speed: 0.72,
            run_up: 1.1,
            queue_area: 0.8,
            caution: 1.45,
            oncoming: 0.17,
            memory: 0.7,
        }
    }
}

impl Walker {
    /// Each parameter, with its key in a scenario file.
    pub(crate) fn fields(&mut self) -> [(&'static str, &mut f64); 34] {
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
