// One step of a bitonic sorting network, in the form where every comparison puts the lower item
// first. The items that would pad the count to a power of two then never move, and need not exist.
uniform sampler2D items;
uniform int count, partner_bits;

out vec2 item;

vec2 item_at(int place) {
    return texelFetch(items, ivec2(place % SORT_ROW, place / SORT_ROW), 0).xy;
}

void main() {
    int place = int(gl_FragCoord.y) * SORT_ROW + int(gl_FragCoord.x), partner = place ^ partner_bits;
    vec2 own = item_at(place), other = item_at(max(place, partner) < count ? partner : place);
    bool is_lower = own.x < other.x || (own.x == other.x && own.y < other.y);
    item = is_lower == place < partner ? own : other;
}
